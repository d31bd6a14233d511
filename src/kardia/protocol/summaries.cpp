#include "kardia/protocol/summaries.hpp"

#include <set>

#include "kardia/pcr/scores.hpp"
#include "kardia/protocol/measures.hpp"

namespace kardia {
namespace {

void check_scores(const PcrSettings& pcr, Problems& problems) {
  const Numbers times_s = response_times_s(pcr);
  for (const auto& [name, score] : pcr.scores) {
    if (times_in_score(times_s, score, pcr).empty() || (pcr.end_s && score.to_s > *pcr.end_s + time_slack_s))
      problems.add(
          "pcr {}: the score {} runs from {} to {} s, and the response has times from {} to {} s; keep it "
          "within them, around one at least",
          quote(pcr.name), quote(name), score.from_s, score.to_s, times_s[baseline_steps(pcr)],
          times_s.back());
  }
  const Strings names = score_names(pcr);
  if (std::set(names.begin(), names.end()).size() < names.size())
    problems.add("pcr {}: a score has the name of another's latency; rename it", quote(pcr.name));
}

void check_trial_columns(const Protocol& protocol, const Strings& factors, Problems& problems) {
  std::set<std::string> taken;
  for (const std::string& name : trial_columns(Protocol{}, factors)) taken.insert(lower(name));
  for (const Strings& names : {all_score_names(protocol), protocol.events.keep, protocol.subjects.covariates})
    for (const std::string& name : names)
      if (!taken.insert(lower(name)).second)
        problems.add(
            "wide/trials.csv would have two columns {}; rename the score, the kept column or the covariate",
            quote(name));
}

}  // namespace

Strings all_score_names(const Protocol& protocol) {
  Strings names;
  for (const PcrSettings& pcr : protocol.pcr)
    for (const std::string& name : score_names(pcr)) add_unique(names, name);
  return names;
}

Strings trial_columns(const Protocol& protocol, const Strings& factors) {
  Strings columns{"subject"};
  for (const Strings& names :
       {factors, Strings{"analysis", "condition", "trial", "order", "onset_s", "baseline"},
        all_score_names(protocol), protocol.events.keep, Strings{"note"}})
    columns.insert(columns.end(), names.begin(), names.end());
  // A factor may be named as one of these, since they came after version 1.0.0.
  for (std::size_t i = 1 + factors.size(); i < 7 + factors.size(); ++i)
    if (contains(factors, columns[i])) columns[i].insert(0, "trial_");
  return columns;
}

Strings window_summary_names(const Protocol& protocol, const Strings& measures) {
  Strings names;
  if (!protocol.windows) return names;
  for (const std::string& measure : protocol.windows->summary ? measures : Strings{})
    for (const Ending& ending : window_summary_endings) names.push_back(measure + ending.name.data());
  for (const std::string& measure : protocol.windows->daily)
    for (const Ending& ending : cosinor_endings) names.push_back(measure + ending.name.data());
  return names;
}

void check_summaries(const Protocol& protocol, const Strings& factors, Problems& problems) {
  for (const PcrSettings& pcr : protocol.pcr) check_scores(pcr, problems);
  if (!protocol.pcr.empty()) check_trial_columns(protocol, factors, problems);
  if (!protocol.windows || protocol.windows->daily.empty()) return;
  if (contains(factors, "hour"))
    problems.add("the factor \"hour\" has the name of a column of daily_profile.csv; rename it");
  Protocol plain = protocol;
  plain.windows.reset();
  Strings known = measure_names(plain);
  add_unique(known, "breathing_hz");  // a raw recording may bring it
  for (const std::string& measure : protocol.windows->daily)
    if (!contains(known, measure))
      problems.add("windows.daily: there is no measure {}{}", quote(measure), suggest(measure, known));
}

}  // namespace kardia
