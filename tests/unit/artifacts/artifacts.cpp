#include <numeric>

#include "support/checks.hpp"

namespace kardia::test {
namespace {

std::vector<std::size_t> rejected(const Beats& beats) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < beats.size(); ++i)
    if (beats.status[i] != Status::kept) positions.push_back(i);
  return positions;
}

Beats judged(const Numbers& lengths_ms, const ArtifactSettings& settings = {}) {
  Beats beats = beats_of(lengths_ms);
  reject_artifacts(beats, settings);
  return beats;
}

using Positions = std::vector<std::size_t>;

}  // namespace

TEST_CASE("limits and the 20% rule keep a value that lies on them") {
  CHECK(rejected(judged({800, 800, 960, 800, 800})).empty());
  CHECK(rejected(judged({800, 800, 960.01, 800, 800})) == Positions{2});
  CHECK(rejected(judged({199.9, 200, 3000, 3000.1}, {.rule = ArtifactRule::none})) == Positions{0, 3});
}

TEST_CASE("the running mean leaves out what the limits rejected, and makes one pass") {
  CHECK(rejected(judged({800, 800, 9000, 800, 800, 800})) == Positions{2});
  // 2000 lifts the mean of its four neighbours to 1100, which is 27% above them.
  CHECK(rejected(judged({800, 800, 800, 800, 800, 2000, 800, 800, 800, 800, 800})) ==
        Positions{3, 4, 5, 6, 7});
}

TEST_CASE("labels count only if the stage and the setting are on") {
  for (const bool labels : {true, false}) {
    Beats beats = beats_of(Numbers(6, 800));
    beats.status[2] = Status::abnormal_label;
    reject_artifacts(beats, ArtifactSettings{.labels = labels});
    CHECK(rejected(beats).size() == (labels ? 1 : 0));
  }
}

TEST_CASE("an artifact at the very start or end is found like any other") {
  for (const ArtifactRule rule : {ArtifactRule::running_mean, ArtifactRule::adaptive}) {
    for (const std::size_t at : {0, 1, 100, 198, 199}) {
      for (const double length : {400.0, 1250.0}) {
        Numbers lengths = breathing(0.25, 20, 170);
        lengths.resize(200);
        lengths[at] = length;
        CAPTURE(at);
        CHECK(rejected(judged(lengths, {.rule = rule})) == Positions{at});
      }
    }
  }
}

TEST_CASE("repairing a missed, an extra or an ectopic beat keeps the total time, next to the ends too") {
  const std::vector<std::pair<Numbers, std::size_t>> faults{{{1600}, 2}, {{300, 500}, 1}, {{550, 1050}, 2}};
  for (const ArtifactRule rule : {ArtifactRule::running_mean, ArtifactRule::adaptive}) {
    for (const auto& [fault, true_beats] : faults) {
      for (const int before : {0, 1, 50, 99, 100}) {
        Numbers lengths(100, 800);
        lengths.insert(lengths.begin() + before, fault.begin(), fault.end());
        const Series repaired = usable_series(judged(lengths, {.rule = rule}), ArtifactAction::interpolate);
        CAPTURE(before);
        CAPTURE(lengths[before]);
        CHECK(repaired.length_ms == Numbers(100 + true_beats, 800));
        CHECK(repaired.onset_s.front() == 0);
        CHECK(repaired.end_s.back() == relative(std::accumulate(lengths.begin(), lengths.end(), 0.0) / 1000));
      }
    }
  }
}

TEST_CASE("a bridge lies on the line between its neighbours, and spans at most 5 s") {
  CHECK(usable_series(beats_of({700, -2700, 1100}), ArtifactAction::interpolate).length_ms ==
        Numbers{700, 800, 900, 1000, 1100});
  CHECK(usable_series(beats_of({1000, -5000, 1000}), ArtifactAction::interpolate).size() == 7);
  CHECK(usable_series(beats_of({1000, -5001, 1000}), ArtifactAction::interpolate).size() == 2);
  CHECK(usable_series(beats_of({1000, 0, 1000}), ArtifactAction::interpolate).adjacent[1] == 0);
}

TEST_CASE("the adaptive rule keeps strong breathing that the running mean rejects") {
  const Numbers lengths = breathing(0.2, 200, 300, 1000);
  CHECK(rejected(judged(lengths)).size() > 30);
  CHECK(rejected(judged(lengths, {.rule = ArtifactRule::adaptive})).empty());
}

TEST_CASE("an epoch needs more than 85% of its intervals") {
  for (const int bad : {14, 15}) {
    Numbers lengths(100, 800);
    std::fill_n(lengths.begin(), bad, 100);
    const EpochResult result = analyse(beats_of(lengths), "{}");
    CHECK(number(result, "qualified") == relative(1 - bad / 100.0));
    CHECK(measure(result, "mean_ibi").known() == (bad == 14));
    CHECK(mentions(measure(result, "mean_ibi").note, "min_qualified") == (bad == 15));
  }
  CHECK(mentions(measure(analyse(beats_of({800, 800, 800, 800, -60'000, 800, 800, 800}), "{}"), "sdnn").note,
                 "min_coverage"));
}

}  // namespace kardia::test
