// Sample and approximate entropy.
#include "kardia/hrv/entropy.hpp"

#include "kardia/hrv/families.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

struct EntropySettings {
  std::size_t dimension = 2;
  double tolerance = 0.2;
  EntropyCount count = EntropyCount::physionet;
};

constexpr MeasureInfo sample_entropy{"sample_entropy", "Sample entropy", "",
                                     "Sample entropy, without self-matches."};
constexpr MeasureInfo approximate_entropy{"approximate_entropy", "Approximate entropy", "",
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
  if (const std::string obstacle = entropy_obstacle(lengths, settings.dimension); !obstacle.empty())
    return {missing("{}", obstacle), missing("{}", obstacle)};
  const TemplateMatches matches =
      count_template_matches(lengths, settings.dimension, settings.tolerance * standard_deviation(lengths));
  const double sample = sample_entropy_of(matches, settings.count);
  return {std::isfinite(sample)
              ? sample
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
  text.say("Sample and approximate entropy used m = {} and r = {} SD ({}){}.", settings.dimension,
           settings.tolerance, text.cite(richman),
           settings.count == EntropyCount::kubios ? ", with templates counted as in Kubios HRV" : "");
}

}  // namespace

EntropyCount entropy_count(const HrvSettings& settings) {
  const auto* entropy = find_switch<EntropySettings>(settings.switches, "entropy");
  return entropy != nullptr ? entropy->count : EntropyCount::physionet;
}

std::string entropy_obstacle(NumberSpan lengths, std::size_t dimension) {
  if (lengths.size() < dimension + 2)
    return fmt::format("it needs {} intervals and this epoch has {}", dimension + 2, lengths.size());
  if (dimension > 2 && lengths.size() > limits::scanned_entropy_beats)
    return fmt::format(
        "above dimension 2 the limit is {} intervals; use windows or lower hrv.entropy.dimension",
        limits::scanned_entropy_beats);
  return standard_deviation(lengths) == 0 ? "the intervals do not vary" : "";
}

double sample_entropy_of(const TemplateMatches& matches, EntropyCount count) {
  const double shorter = pairs_among(matches.shorter);
  const double longer = pairs_among(matches.longer);
  if (longer == 0) return no_value;
  if (count == EntropyCount::kubios)
    return std::log(shorter / longer * square(real(matches.longer.size()) / real(matches.shorter.size())));
  // The last short template has no longer form, and is left out.
  return std::log((shorter - (matches.shorter.back() - 1)) / longer);
}

HrvFamily entropy_family() {
  using namespace codec;
  using S = EntropySettings;
  return SwitchedHrvFamily<S>{
      .key = "entropy",
      .help = "Sample and approximate entropy.",
      .settings = {field("dimension", &S::dimension, whole(1, 10),
                         "How many successive intervals are compared at a time, usually written m."),
                   field("tolerance", &S::tolerance, above(0, 10),
                         "How far two intervals may differ and still match, usually written r, in standard "
                         "deviations of the intervals."),
                   field("count", &S::count, choice<EntropyCount>({"physionet", "kubios"}),
                         "PhysioNet and Kubios count matches slightly differently. This says which of them "
                         "sample entropy and multiscale entropy follow.")},
      .measure = add_entropy,
      .describe = describe_entropy,
      .is_nonlinear = true};
}

}  // namespace kardia
