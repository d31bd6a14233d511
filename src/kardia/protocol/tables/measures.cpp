// The tables of measures: by epoch, by window and by clock hour.
#include "kardia/protocol/protocol.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {
namespace {

bool has_measures(const Protocol& protocol) { return protocol.hrv || protocol.dfa; }
bool has_windows(const Protocol& protocol) { return protocol.windows.has_value(); }
bool has_daily_profile(const Protocol& protocol) {
  return protocol.windows && !protocol.windows->daily.empty();
}

}  // namespace

TableKind measures_table_kind() {
  return {.name = "measures",
          .quantity = "value",
          .is_called_for = has_measures,
          .keys = {"condition", "measure"},
          .is_averaged = true,
          .is_widened = true};
}

TableKind windows_table_kind() {
  return {.name = "windows",
          .quantity = "value",
          .is_called_for = has_windows,
          .keys = {"condition", "start_s", "end_s", "measure"}};
}

TableKind daily_profile_table_kind() {
  return {.name = "daily_profile",
          .quantity = "value",
          .is_called_for = has_daily_profile,
          .keys = {"condition", "hour", "measure"},
          .is_averaged = true};
}

}  // namespace kardia
