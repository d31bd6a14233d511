#include "kardia/pcr/scores.hpp"

#include "kardia/model/measure.hpp"

namespace kardia {

Strings score_names(const PcrSettings& settings) {
  Strings names;
  for (const auto& [name, score] : settings.scores) {
    names.push_back(name);
    if (score.of != ScoreKind::mean) names.push_back(name + "_latency");
  }
  return names;
}

std::vector<bool> latencies_among_scores(const PcrSettings& settings) {
  std::vector<bool> is_latency;
  for (const auto& [name, score] : settings.scores) {
    is_latency.push_back(false);
    if (score.of != ScoreKind::mean) is_latency.push_back(true);
  }
  return is_latency;
}

Indices times_in_score(NumberSpan times_s, const ScoreSettings& score, const PcrSettings& settings) {
  Indices inside;
  for (std::size_t i = baseline_steps(settings); i < times_s.size(); ++i)
    if (times_s[i] >= score.from_s - time_slack_s && times_s[i] <= score.to_s + time_slack_s)
      inside.push_back(i);
  return inside;
}

Stretch span_of_score(const ScoreSettings& score, const PcrSettings& settings) {
  const Indices inside = times_in_score(response_times_s(settings), score, settings);
  return {span_of_level(settings, inside.front()).start_s, span_of_level(settings, inside.back()).end_s};
}

Numbers score_response(const Trial& response, NumberSpan times_s, const PcrSettings& settings) {
  if (!response.dropped.empty() || !std::isfinite(response.baseline))
    return Numbers(score_names(settings).size(), no_value);
  Numbers values;
  for (const auto& [name, score] : settings.scores) {
    const Indices inside = times_in_score(times_s, score, settings);
    Numbers changes;
    for (const std::size_t i : inside) changes.push_back(response.levels[i] - response.baseline);
    if (score.of == ScoreKind::mean) {
      values.push_back(mean(changes));
      continue;
    }
    const double extreme = *(score.of == ScoreKind::min ? std::min_element(changes.begin(), changes.end())
                                                        : std::max_element(changes.begin(), changes.end()));
    // Times within one long interval have the same level, but for rounding, which must not pick among them.
    const auto first = std::find_if(changes.begin(), changes.end(), [&](double change) {
      return std::abs(change - extreme) <= 1e-11 * std::abs(response.baseline);
    });
    values.insert(values.end(),
                  {extreme, first == changes.end()
                                ? no_value
                                : times_s[inside[static_cast<std::size_t>(first - changes.begin())]]});
  }
  return values;
}

}  // namespace kardia
