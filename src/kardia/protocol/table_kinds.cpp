#include "kardia/protocol/table_kinds.hpp"

#include "kardia/protocol/protocol.hpp"
#include "kardia/protocol/summaries.hpp"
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
  if (name == digests_table) return keyed(factors, {}, {"signal", "median_ms", "hash"});
  return table_kind(name).columns(factors);
}

const std::vector<TableKind>& table_kinds() {
  static const std::vector<TableKind> kinds{
      {.name = "measures",
       .keys = {"condition", "measure"},
       .is_called_for = [](const Protocol& p) { return p.hrv || p.dfa; },
       .is_averaged = true,
       .is_widened = true},
      {.name = "windows",
       .keys = {"condition", "start_s", "end_s", "measure"},
       .is_called_for = [](const Protocol& p) { return p.windows.has_value(); }},
      {.name = "pcr",
       .keys = {"analysis", "condition", "time_s", "measure"},
       .is_called_for = [](const Protocol& p) { return !p.pcr.empty(); },
       .is_averaged = true,
       .is_widened = true},
      {.name = "pcr_trials",
       .keys = {"analysis", "condition", "trial", "onset_s", "time_s", "measure"},
       .is_called_for = [](const Protocol& p) { return !p.pcr.empty(); }},
      {.name = "pcr_scores",
       .keys = {"analysis", "condition", "measure"},
       .is_called_for = [](const Protocol& p) { return !all_score_names(p).empty(); },
       .is_averaged = true,
       .is_widened = true},
      {.name = "daily_profile",
       .keys = {"condition", "hour", "measure"},
       .is_called_for = [](const Protocol& p) { return p.windows && !p.windows->daily.empty(); },
       .is_averaged = true},
      {.name = "spectrum",
       .keys = {"condition", "frequency_hz"},
       .is_called_for = [](const Protocol& p) { return p.hrv && p.hrv->spectrum; },
       .is_averaged = true,
       .is_curve = true},
      {.name = "fluctuation",
       .keys = {"condition", "box"},
       .is_called_for = [](const Protocol& p) { return p.dfa.has_value(); },
       .is_averaged = true,
       .is_curve = true},
      {.name = "scaling_pattern",
       .keys = {"condition", "log10_box"},
       .is_called_for = [](const Protocol& p) { return p.dfa && p.dfa->switches.contains("pattern"); },
       .is_averaged = true,
       .is_curve = true},
      {.name = "beat_curves",
       .keys = {"condition", "measure", "beat_offset"},
       .is_called_for =
           [](const Protocol& p) {
             return p.hrv && (p.hrv->switches.contains("indices") || p.hrv->switches.contains("turbulence"));
           },
       .is_averaged = true,
       .is_curve = true},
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
      names.push_back(kind.name);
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
