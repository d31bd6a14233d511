#include "kardia/protocol/design_table.hpp"

namespace kardia {
namespace {

std::string lined_up(const std::vector<Strings>& rows) {
  Indices widths(rows.front().size());
  for (const Strings& row : rows)
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], row[column].size());
  std::string text;
  for (const Strings& row : rows) {
    text += "\n";
    for (std::size_t column = 0; column + 1 < row.size(); ++column)
      text += fmt::format("  {:<{}}", row[column], widths[column]);
    text += "  " + row.back();
  }
  return text;
}

}  // namespace

std::string design_table(const StudyPlan& plan) {
  constexpr std::size_t most_cells = 24;
  constexpr std::size_t most_ids = 3;
  std::map<Strings, Strings> ids_by_cell;
  for (const SubjectPlan& subject : plan.subjects)
    for (const RecordingPlan& recording : subject.recordings)
      ids_by_cell[recording.levels].push_back(subject.id);
  std::vector<Strings> rows(1);
  for (std::size_t f = 0; f < plan.factors.size(); ++f)
    rows[0].push_back(plan.factors[f] + (varies_within_subjects(plan, f) ? " (within)" : " (between)"));
  rows[0].insert(rows[0].end(), {"n", "subjects"});
  for (auto& [levels, ids] : ids_by_cell) {
    if (rows.size() > most_cells) break;
    Strings& row = rows.emplace_back(levels);
    const std::size_t count = ids.size();
    ids.resize(std::min(count, most_ids));
    row.insert(row.end(), {std::to_string(count), join(ids, ", ") + (count > most_ids ? ", ..." : "")});
  }
  return fmt::format("the design has {} subject(s) in {} cell(s){}:{}", plan.subjects.size(),
                     ids_by_cell.size(),
                     ids_by_cell.size() > most_cells ? ", of which these are the first" : "", lined_up(rows));
}

}  // namespace kardia
