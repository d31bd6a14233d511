#include "kardia/report/outcome.hpp"

#include "kardia/output/json_writer.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {

void StudyOutcome::add(const SubjectResult& result) {
  const Table& quality = result.tables.at(quality_table);
  for (std::size_t row = 0; row < quality.rows(); ++row)
    ++statuses_[quality.label(row, quality.column("status"))];
  if (const auto digests = result.tables.find(digests_table); digests != result.tables.end())
    for (std::size_t row = 0; row < digests->second.rows(); ++row)
      add_unique(signals_, digests->second.label(row, manifest_.factors.size() + 1));
}

std::string StudyOutcome::as_json(const StudySummary& /*summary*/) const {
  JsonObject statuses;
  for (const auto& [status, count] : statuses_) statuses.number(status, real(count));
  return JsonObject().raw("statuses", statuses.close()).close();
}

Strings StudyOutcome::methods(const StudySummary& /*summary*/) const {
  return methods_paragraph(manifest_, signals_);
}

}  // namespace kardia
