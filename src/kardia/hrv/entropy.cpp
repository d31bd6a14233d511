// Sample and approximate entropy.
#include "kardia/core/limits.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/numeric/template_matches.hpp"

namespace kardia {
namespace {

struct EntropySettings {
  std::size_t dimension = 2;
  double tolerance = 0.2;
};

constexpr MeasureInfo sample_entropy{"sample_entropy", "", "Sample entropy, without self-matches."};
constexpr MeasureInfo approximate_entropy{"approximate_entropy", "",
                                          "Approximate entropy, with self-matches."};

double mean_log_share(const std::vector<std::int32_t>& counts) {
  double sum = 0;
  for (const std::int32_t count : counts) sum += std::log(count / real(counts.size()));
  return sum / real(counts.size());
}

double pairs_among(const std::vector<std::int32_t>& counts) {
  std::int64_t others = 0;
  for (const std::int32_t count : counts) others += count - 1;
  return real(others) / 2;
}

std::pair<Value, Value> entropies(NumberSpan lengths, const EntropySettings& settings) {
  const auto neither = [](const Value& reason) { return std::pair(reason, reason); };
  if (lengths.size() < settings.dimension + 2)
    return neither(
        missing("it needs {} intervals and this epoch has {}", settings.dimension + 2, lengths.size()));
  if (settings.dimension > 2 && lengths.size() > limits::scanned_entropy_beats) {
    return neither(
        missing("above dimension 2 the limit is {} intervals; use windows or lower hrv.entropy.dimension",
                limits::scanned_entropy_beats));
  }
  const double spread = standard_deviation(lengths);
  if (spread == 0) return neither(missing("the intervals do not vary"));
  const TemplateMatches matches =
      count_template_matches(lengths, settings.dimension, settings.tolerance * spread);
  // Sample entropy leaves out the last short template, which has no longer form.
  const double shorter = pairs_among(matches.shorter) - (matches.shorter.back() - 1);
  const double longer = pairs_among(matches.longer);
  return {longer > 0 ? Value(std::log(shorter / longer))
                     : missing("no two templates match; lengthen the epoch or raise hrv.entropy.tolerance"),
          mean_log_share(matches.shorter) - mean_log_share(matches.longer)};
}

void add_entropy(const HrvInput& input, const EntropySettings& settings, EpochResult& result) {
  const auto [sample, approximate] = entropies(input.series.length_ms, settings);
  result.add(sample_entropy, sample);
  result.add(approximate_entropy, approximate);
}

constexpr Work richman{"Richman and Moorman, 2000",
                       "Richman JS, Moorman JR (2000). Physiological time-series analysis using approximate "
                       "entropy and sample entropy. American Journal of Physiology 278:H2039–H2049."};

void describe_entropy(const EntropySettings& settings, MethodsText& text) {
  text.say("Sample and approximate entropy used m = {} and r = {} SD ({}).", settings.dimension,
           settings.tolerance, text.cite(richman));
}

}  // namespace

HrvFamily entropy_family() {
  using namespace codec;
  using S = EntropySettings;
  return SwitchedHrvFamily<S>{
      .key = "entropy",
      .help = "Sample and approximate entropy.",
      .settings = {field("dimension", &S::dimension, whole(1, 10), "The length of a template."),
                   field("tolerance", &S::tolerance, above(0, 10), "The radius, in SDs.")},
      .measure = add_entropy,
      .describe = describe_entropy};
}

}  // namespace kardia
