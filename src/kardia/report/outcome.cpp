#include "kardia/report/outcome.hpp"

#include "kardia/output/json_writer.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {
namespace {

std::string totals_as_json(const std::map<std::string, std::size_t>& totals) {
  JsonObject object;
  for (const auto& [name, count] : totals) object.number(name, real(count));
  return object.close();
}

// A key is a list, since a factor may have the name of any column.
std::string counts_as_json(const Counts& counts) {
  Strings entries;
  for (const auto& [key, count] : counts.entries())
    entries.push_back(JsonObject().texts("key", key).number("count", count).close());
  return json_list(entries);
}

}  // namespace

std::string StudyOutcome::as_json(const StudySummary& summary) const {
  Incidents incidents = tally_.incidents;
  incidents.add_flags(summary.flags);
  return JsonObject()
      .raw("statuses", totals_as_json(tally_.statuses))
      .flag("has_flags", manifest_.has_flags)
      .raw("incidents", table_as_json(incidents.first))
      .raw("incident_counts", totals_as_json(incidents.counts))
      .number("intervals", tally_.intervals)
      .number("rejected", tally_.rejected)
      .raw("cells", counts_as_json(tally_.cells))
      .raw("trials", counts_as_json(tally_.trials))
      .raw("drop_reasons", counts_as_json(tally_.drop_reasons))
      .close();
}

Strings StudyOutcome::methods(const StudySummary& summary) const {
  return methods_paragraph(manifest_, tally_, summary.statistics);
}

}  // namespace kardia
