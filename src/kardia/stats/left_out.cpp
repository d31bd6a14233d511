#include "kardia/stats/left_out.hpp"

#include "kardia/stats/test_kind.hpp"
#include "kardia/text/methods_text.hpp"

namespace kardia {
namespace {

// Of each subject that has rows, but takes no part.
void add_reasons_from_rows(const TestData& data, const std::set<std::string>& taking_part,
                           std::map<std::string, std::string>& reasons) {
  const Table& rows = data.rows;
  const auto note = index_of(rows.columns(), "note");
  std::set<std::string> incomplete;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::string subject = rows.label(row, rows.column("subject"));
    if (taking_part.contains(subject)) continue;
    incomplete.insert(subject);
    if (std::isnan(rows.number(row, rows.column("value")))) {
      const std::string why = note ? rows.label(row, *note) : "";
      reasons.try_emplace(
          subject, why.empty() ? "a missing value" : "an empty value: " + why.substr(0, why.find(';')));
    }
    for (const auto& [name, values] : data.variables)
      if (std::isnan(values[row])) reasons.try_emplace(subject, "no value of " + name);
  }
  for (const std::string& subject : incomplete) reasons.try_emplace(subject, "no value at one of the levels");
}

LeftOut left_out_of(const TestSettings& test, const TestData& data,
                    const std::vector<AbsentSubject>& absent) {
  if (!contains(data.rows.columns(), "subject")) return {};
  std::set<std::string> taking_part;
  for (const std::size_t row : rows_taking_part(test, data))
    taking_part.insert(data.rows.label(row, data.rows.column("subject")));
  std::map<std::string, std::string> reasons;
  for (const AbsentSubject& one : absent)
    if (!taking_part.contains(one.subject)) reasons.try_emplace(one.subject, one.reason);
  add_reasons_from_rows(data, taking_part, reasons);
  std::map<std::string, Strings> subjects_by_reason;
  for (const auto& [subject, reason] : reasons) subjects_by_reason[reason].push_back(subject);
  Strings groups;
  for (const auto& [reason, subjects] : subjects_by_reason)
    groups.push_back(fmt::format("{} ({})", listed(subjects), reason));
  return {reasons.size(), join(groups, "; ")};
}

}  // namespace

std::vector<LeftOut> left_out_of_terms(const TestSettings& test, const TestData& data, const Terms& terms) {
  std::vector<LeftOut> found(terms.size());
  if (terms.empty() || test.kind().terms_are == TermsAre::subjects) return found;
  if (test.kind().terms_are == TermsAre::parts || test.by.empty()) {
    found.front() = left_out_of(test, data, data.absent);
    return found;
  }
  const Named<TestData> parts = data.by_level(test);
  for (std::size_t i = 0; i < std::min(parts.size(), terms.size()); ++i) {
    std::vector<AbsentSubject> absent = data.absent;
    std::erase_if(absent, [&](const AbsentSubject& one) {
      return one.level.empty() ? i > 0 : one.level != parts[i].first;
    });
    found[i] = left_out_of(test, parts[i].second, absent);
  }
  return found;
}

}  // namespace kardia
