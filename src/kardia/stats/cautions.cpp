#include "kardia/stats/cautions.hpp"

#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

constexpr std::string_view too_few_subjects = "with so few subjects this test can never reach significance";

Strings compared_factors(const TestSettings& test) {
  Strings factors = test.kind().terms_are == TermsAre::levels ? Strings{} : test.by;
  if (test.difference) factors.push_back(test.difference->by);
  return factors;
}

bool names_groups_of_people(const std::string& factor, const Table& rows) {
  const std::string name = lower(factor);
  if (name.starts_with("group") ||
      is_one_of(name, {"cohort", "sex", "gender", "diagnosis", "strain", "genotype"}))
    return true;
  for (std::size_t row = 0; row < rows.rows(); ++row)
    if (is_one_of(lower(rows.label(row, rows.column(factor))),
                  {"patient", "patients", "healthy", "young", "old", "elderly", "male", "female", "cases"}))
      return true;
  return false;
}

void caution_on_shared_ids(const TestSettings& test, const Table& rows, Strings& cautions) {
  const bool may_pair = test.kind().values_needed != nullptr;
  for (const std::string& factor : may_pair ? factors_within_subjects(test.by, rows) : Strings{})
    if (names_groups_of_people(factor, rows))
      cautions.push_back(
          fmt::format("some ids occur at more than one level of {0}, so they were taken for one person each, "
                      "and {0} was tested within "
                      "subjects; if they are different people, set subjects.id to \"{{{0}}}-{{subject}}\"",
                      factor));
}

// Of the tests that take each row for a case of its own.
void caution_on_dependent_rows(const TestSettings& test, const TestData& data, Strings& cautions) {
  const bool is_within = test.test == "correlation" && test.method == CorrelationMethod::within;
  if (test.test != "describe" && !is_within) return;
  for (const auto& [level, part] : data.by_level(test)) {
    const Table& rows = part.rows;
    std::set<std::string> subjects;
    const Indices kept = rows_taking_part(test, part);
    for (const std::size_t row : kept) subjects.insert(rows.label(row, rows.column("subject")));
    if (kept.size() == subjects.size()) continue;
    if (!is_within)
      return cautions.push_back(
          fmt::format("{} rows of {} subjects are pooled, so n counts rows and not people; choose among them "
                      "with \"where\" or \"by\"",
                      kept.size(), subjects.size()));
    Strings times{"start_s", "time_s", "hour", "onset_s"};
    std::erase_if(times, [&](const std::string& name) { return !contains(rows.columns(), name); });
    if (factors_within_subjects(times, rows).empty()) continue;
    cautions.emplace_back(
        "its points follow each other in time, and neighbours are alike, most of all where windows overlap; "
        "it counts "
        "them as independent, so p is too small and the interval too narrow");
    return;
  }
}

void caution_on_lengths(const TestSettings& test, const Table& lengths, Strings& cautions) {
  if (lengths.rows() == 0) return;
  for (const std::string& factor : compared_factors(test)) {
    std::map<std::string, std::array<RunningMoments, 2>> levels;
    for (std::size_t row = 0; row < lengths.rows(); ++row)
      if (const double value = lengths.number(row, lengths.column("value")); value > 0)
        levels[lengths.label(row, lengths.column(factor))]
            .at(lengths.label(row, lengths.column("measure")) == "mean_ibi" ? 1 : 0)
            .add(value);
    Numbers seconds;
    for (const auto& [level, moments] : levels)
      if (moments[1].count() > 0) seconds.push_back(moments[0].mean() * moments[1].mean() / 1000);
    if (const auto [shortest, longest] = extremes(seconds); longest > 1.25 * shortest)
      cautions.push_back(
          fmt::format("this measure grows with the length of an epoch, and the levels of {} last from about "
                      "{:.0f} to {:.0f} s; compare "
                      "epochs of one length",
                      factor, shortest, longest));
  }
}

}  // namespace

Strings factors_within_subjects(const Strings& factors, const Table& rows) {
  Strings within;
  for (const std::string& factor : factors) {
    std::map<std::string, std::string> level_of_subject;
    for (std::size_t row = 0; row < rows.rows() && !contains(within, factor); ++row) {
      const std::string level = rows.label(row, rows.column(factor));
      if (level_of_subject.try_emplace(rows.label(row, rows.column("subject")), level).first->second != level)
        within.push_back(factor);
    }
  }
  return within;
}

Strings cautions_for(const TestSettings& test, const TestData& data, const Terms& terms) {
  Strings cautions;
  if (contains(data.rows.columns(), "subject")) {
    caution_on_shared_ids(test, data.rows, cautions);
    caution_on_dependent_rows(test, data, cautions);
  }
  caution_on_lengths(test, data.lengths, cautions);
  const auto own_cautions = test_kind(test.test).add_cautions;
  for (const auto& [term, statistics] : terms) {
    if (own_cautions) own_cautions(statistics, cautions);
    const std::string note = statistic(statistics, "p").note;
    if (const std::size_t at = note.find(too_few_subjects); at != std::string::npos)
      add_unique(cautions, note.substr(at, note.find(';', at) - at));
    if (const std::size_t at = note.find(" subject(s) are at both levels"); at != std::string::npos)
      add_unique(cautions, note.substr(note.rfind(' ', at - 1) + 1));
  }
  return cautions;
}

Statistics noting_least_p(Statistics statistics, double least_p, Tail tail) {
  least_p = std::min(1.0, tail == Tail::two ? least_p : least_p / 2);
  for (auto& [name, value] : statistics)
    if (name == "p" && least_p >= 0.05 - 1e-12 && value.number >= 0.05 - 1e-12)
      value.remark(fmt::format("{}, since its exact p cannot fall below {:.3g}", too_few_subjects, least_p));
  return statistics;
}

double combinations(std::size_t all, std::size_t chosen) {
  double count = 1;
  for (std::size_t i = 0; i < chosen; ++i) count *= real(all - i) / real(i + 1);
  return count;
}

}  // namespace kardia
