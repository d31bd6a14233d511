#include "kardia/protocol/table_kinds.hpp"

#include "kardia/protocol/protocol.hpp"
#include "kardia/settings/registration.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

Strings keyed(const Strings& factors, const Strings& keys, std::initializer_list<std::string_view> rest) {
  Strings columns;
  columns.reserve(1 + factors.size() + keys.size() + rest.size());
  columns.emplace_back("subject");
  columns.insert(columns.end(), factors.begin(), factors.end());
  columns.insert(columns.end(), keys.begin(), keys.end());
  for (const std::string_view name : rest) columns.emplace_back(name);
  return columns;
}

}  // namespace

Strings TableKind::columns(const Strings& factors) const {
  return keyed(factors, keys, {"value", "unit", "note"});
}

Strings table_columns(std::string_view name, const Strings& factors) {
  if (name == quality_table)
    return keyed(
        factors, {},
        {"file", "format", "unit", "n_intervals", "n_rejected", "qualified", "duration_s", "status", "note"});
  if (name == flags_table) return keyed(factors, {}, {"condition", "flag", "value", "note"});
  if (name == methods_table) return keyed(factors, {}, {"method", "value"});
  if (name == digests_table) return keyed(factors, {}, {"signal", "median_ms", "hash"});
  return table_kind(name).columns(factors);
}

// A new table is registered here, one a line. The order is that of the manual.
const std::vector<TableKind>& table_kinds() {
  static const std::vector<TableKind> kinds{
      // clang-format off
      KARDIA_REGISTER(TableKind, measures_table_kind),
      KARDIA_REGISTER(TableKind, windows_table_kind),
      KARDIA_REGISTER(TableKind, pcr_table_kind),
      KARDIA_REGISTER(TableKind, pcr_trials_table_kind),
      KARDIA_REGISTER(TableKind, pcr_scores_table_kind),
      KARDIA_REGISTER(TableKind, daily_profile_table_kind),
      KARDIA_REGISTER(TableKind, spectrum_table_kind),
      KARDIA_REGISTER(TableKind, fluctuation_table_kind),
      KARDIA_REGISTER(TableKind, scaling_pattern_table_kind),
      KARDIA_REGISTER(TableKind, beat_curves_table_kind),
      // clang-format on
  };
  return kinds;
}

const TableKind& table_kind(std::string_view name) {
  for (const TableKind& kind : table_kinds())
    if (kind.name == name) return kind;
  fail("there is no table {}", quote(name));
}

Strings tables_called_for(const Protocol& protocol) {
  Strings names;
  for (const TableKind& kind : table_kinds())
    if (kind.is_called_for(protocol) &&
        (!protocol.output.tables || contains(*protocol.output.tables, kind.name)))
      names.emplace_back(kind.name);
  return names;
}

bool calls_for_wide_trials(const Protocol& protocol) {
  return contains(tables_called_for(protocol), "pcr_trials");
}

bool stores_views(const Protocol& protocol) { return protocol.output.report || !protocol.output.tables; }

bool is_reserved_column(std::string_view name) {
  const std::string plain = lower(name);
  if (is_one_of(plain, {"hour", "beat_offset"}))
    return false;  // a protocol of version 1.0.0 may have such a factor
  for (const TableKind& kind : table_kinds())
    if (contains(kind.columns({}), plain)) return true;
  return contains(table_columns(quality_table, {}), plain) ||
         is_one_of(plain, {"n", "mean", "sd", "sem", "ci_low", "ci_high", "tolerance", "to_group"});
}

}  // namespace kardia
