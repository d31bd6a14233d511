// Recurrence quantification (Marwan et al. 2007).
#include "kardia/hrv/families.hpp"
#include "kardia/numeric/recurrence_counts.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

struct RecurrenceSettings {
  std::size_t dimension = 10;
};

constexpr MeasureInfo rqa_rec{"rqa_rec", "Recurrence rate", "%",
                              "Share of all pairs of stretches that are alike."};
constexpr MeasureInfo rqa_det{"rqa_det", "Determinism", "%", "Share of those that lie in diagonal lines."};
constexpr MeasureInfo rqa_line_mean{"rqa_line_mean", "Mean diagonal line", "beats",
                                    "Mean length of those lines."};
constexpr MeasureInfo rqa_line_max{.name = "rqa_line_max",
                                   .label = "Longest diagonal line",
                                   .unit = "beats",
                                   .meaning = "Length of the longest.",
                                   .rounds_over_blocks = true};
constexpr MeasureInfo rqa_entropy{"rqa_entropy", "Entropy of diagonal lines", "",
                                  "Shannon entropy of their lengths."};
constexpr MeasureInfo rqa_lam{"rqa_lam", "Laminarity", "%",
                              "Share of the recurring points that lie in vertical lines."};

Value recurrence_obstacle(NumberSpan lengths) {
  if (lengths.size() > limits::recurrence_beats)
    return missing("the limit is {} intervals; use windows or block_beats", limits::recurrence_beats);
  return if_enough(lengths.size(), 100, "intervals",
                   variance(lengths) > 0 ? Value(0) : missing("the intervals do not vary"));
}

void add_recurrence(const HrvInput& input, const RecurrenceSettings& settings, EpochResult& result) {
  const NumberSpan lengths = input.series.length_ms;
  if (const Value obstacle = recurrence_obstacle(lengths); !obstacle.known()) {
    for (const MeasureInfo* info :
         {&rqa_rec, &rqa_det, &rqa_line_mean, &rqa_line_max, &rqa_entropy, &rqa_lam})
      result.add(*info, obstacle);
    return;
  }
  const RecurrenceCounts counts =
      count_recurrences(lengths, settings.dimension, real(settings.dimension) * variance(lengths));
  double lines = 0;
  double in_lines = 0;
  double longest = 0;
  for (std::size_t length = 2; length < counts.lines.size(); ++length) {
    lines += real(counts.lines[length]);
    in_lines += real(counts.lines[length] * length);
    if (counts.lines[length] > 0) longest = real(length);
  }
  double entropy = 0;
  for (const std::uint64_t count : std::span(counts.lines).subspan(2))
    if (count > 0) entropy -= real(count) / lines * std::log(real(count) / lines);
  const double pairs = in_lines + real(counts.lines[1]);
  const double vectors = real(lengths.size() - settings.dimension + 1);
  const auto of_lines = [&](double value) {
    return lines > 0 ? value : missing("the recurrence plot has no diagonal line");
  };
  result.add(rqa_rec, 100 * 2 * pairs / square(vectors));
  result.add(rqa_det, pairs > 0 ? 100 * in_lines / pairs : missing("no two stretches are alike"));
  result.add(rqa_line_mean, of_lines(in_lines / lines));
  result.add(rqa_line_max, of_lines(longest));
  result.add(rqa_entropy, of_lines(entropy));
  result.add(rqa_lam, 100 * (1 - real(counts.lone_points) / (2 * pairs + vectors)));
}

constexpr Work marwan{"Marwan et al., 2007",
                      "Marwan N, Romano MC, Thiel M, Kurths J (2007). Recurrence plots for the analysis of "
                      "complex systems. Physics Reports 438:237–329."};

void describe_recurrence(const RecurrenceSettings& settings, MethodsText& text) {
  text.say(
      "Recurrence quantification ({0}) used {1} dimensions, a delay of one beat and a Euclidean radius of "
      "√{1} SD.",
      text.cite(marwan), settings.dimension);
}

}  // namespace

HrvFamily recurrence_family() {
  using S = RecurrenceSettings;
  return SwitchedHrvFamily<S>{.key = "recurrence",
                              .help = "Recurrence quantification.",
                              .settings = {codec::field("dimension", &S::dimension, codec::whole(1, 50),
                                                        "The intervals in each stretch that is compared.")},
                              .measure = add_recurrence,
                              .describe = describe_recurrence,
                              .is_nonlinear = true};
}

}  // namespace kardia
