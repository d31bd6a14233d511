// Confidence intervals of exponents, from simulated replicates (after Tan et al. 2009).
#include "kardia/dfa/exponents.hpp"
#include "kardia/dfa/families.hpp"
#include "kardia/dfa/stationarity.hpp"
#include "kardia/numeric/burg.hpp"
#include "kardia/numeric/noise.hpp"
#include "kardia/system/parallel.hpp"
#include "kardia/text/limit_text.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

enum class ConfidenceMethod { sieve, fgn, residual_shuffle, published, count };

struct ConfidenceSettings {
  ConfidenceMethod method = ConfidenceMethod::sieve;
  std::size_t replicates = 2500;
  double level = 0.95;
};

constexpr MeasureInfo standard_error{"RANGE_se", "{}, standard error",
                                     "",         "Standard deviation of the exponent over the replicates.",
                                     false,      Pooling::standard_error};
constexpr MeasureInfo interval_low{
    "RANGE_ci_low", "{}, lower limit",   "", "Lower percentile of the replicates.",
    false,          Pooling::lower_limit};
constexpr MeasureInfo interval_high{
    "RANGE_ci_high", "{}, upper limit",   "", "Upper percentile of the replicates.",
    false,           Pooling::upper_limit};

constexpr std::size_t longest_model = 50;
constexpr std::size_t burn_in = 500;

struct FittedModel {
  Numbers series, polynomial, residuals;

  FittedModel(NumberSpan values, std::size_t order)
      : series(centred(values)),
        polynomial(fit_burg(series, order).polynomial),
        residuals(values.size() - order) {
    for (std::size_t lag = 0; lag <= order; ++lag)
      for (std::size_t t = 0; t < residuals.size(); ++t)
        residuals[t] += polynomial[lag] * series[t + order - lag];
  }

  // Runs lie side by side in the vector lanes, since each step of one waits for the step before. They
  // advance a stretch at a time, which stays in the cache, and each starts with its burn-in.
  void run_anew(NumberSpan innovations, Seed seed, std::array<Numbers, kernel_lanes>& runs) const {
    constexpr std::size_t stretch = 256;
    const std::size_t order = polynomial.size() - 1;
    const std::size_t history = order * kernel_lanes;
    const std::size_t steps = burn_in + series.size();
    for (Numbers& run : runs) run.resize(steps);
    alignas(64) std::array<double, (longest_model + stretch) * kernel_lanes> lanes;
    for (std::size_t i = 0; i < history; ++i) lanes[i] = series[i / kernel_lanes];
    for (std::size_t first = 0; first < steps; first += stretch) {
      const std::size_t count = std::min(stretch, steps - first);
      const auto fresh = std::span(lanes).subspan(history, count * kernel_lanes);
      draw_from(seed, first * kernel_lanes, innovations, fresh);
      best_kernels().autoregress(polynomial.data(), order, lanes.data(), order + count);
      for (std::size_t lane = 0; lane < kernel_lanes; ++lane)
        for (std::size_t t = 0; t < count; ++t) runs[lane][first + t] = fresh[t * kernel_lanes + lane];
      std::copy_n(lanes.begin() + fresh.size(), history, lanes.begin());
    }
  }
};

// The exponents of each range over the replicates, or a note on why there are none.
struct Replicates {
  std::vector<Numbers> by_range;
  std::string note;
};

class Bootstrap {
 public:
  Bootstrap(const DfaInput& input, std::size_t replicates)
      : values_(input.series.length_ms),
        seed_(input.seed),
        count_(replicates),
        fitter_(input.settings, values_.size()),
        slopes_(input.settings.ranges.size(), Numbers(count_)) {}

  const ExponentFitter& fitter() const { return fitter_; }

  Replicates sieve() {
    const std::size_t order = std::min(longest_model, values_.size() / 6);
    const FittedModel model(values_, order);
    const Numbers pool = centred(model.residuals);
    parallel_for((count_ + kernel_lanes - 1) / kernel_lanes, [&](std::size_t batch) {
      thread_local std::array<Numbers, kernel_lanes> replicates;
      model.run_anew(pool, derive_seed(seed_, batch), replicates);
      for (std::size_t lane = 0; lane < kernel_lanes && batch * kernel_lanes + lane < count_; ++lane)
        store(batch * kernel_lanes + lane, NumberSpan(replicates[lane]).subspan(burn_in));
    });
    return {.by_range = std::move(slopes_)};
  }

  Replicates fractional_noise(const Numbers& estimates) {
    for (std::size_t range = 0; range < estimates.size(); ++range) {
      if (!std::isfinite(estimates[range])) continue;
      // The generator has no series for 0, 1 or 2, nor beyond them.
      const double alpha = estimates[range] <= 1 ? std::clamp(estimates[range], 0.01, 0.99)
                                                 : std::clamp(estimates[range], 1.01, 1.99);
      const FractionalNoise noise(alpha, values_.size());
      parallel_for(count_, [&](std::size_t i) {
        slopes_[range][i] = fitter_.slopes(noise.draw(derive_seed(seed_, i)))[range];
      });
    }
    return {std::move(slopes_),
            "fgn intervals assume a pure power law and can cover far less than their level; sieve is safer"};
  }

  Replicates residual_shuffle() {
    if (values_.size() <= 2 * longest_model)
      return {.note = fmt::format("residual_shuffle needs over {} intervals and this epoch has {}",
                                  2 * longest_model, values_.size())};
    const FittedModel model(values_, longest_model);
    parallel_for(count_, [&](std::size_t i) {
      const Numbers residuals = shuffled(derive_seed(seed_, i), model.residuals);
      Numbers replicate = model.series;
      for (std::size_t t = 0; t < residuals.size(); ++t)
        replicate[longest_model + t] += residuals[t] - model.residuals[t];
      store(i, replicate);
    });
    return {std::move(slopes_),
            "residual_shuffle intervals are biased and seldom cover the true exponent; sieve is safer"};
  }

 private:
  void store(std::size_t index, NumberSpan replicate) {
    const Numbers slopes = fitter_.slopes(replicate);
    for (std::size_t range = 0; range < slopes.size(); ++range) slopes_[range][index] = slopes[range];
  }

  NumberSpan values_;
  Seed seed_;
  std::size_t count_;
  ExponentFitter fitter_;
  std::vector<Numbers> slopes_;
};

Replicates replicate_exponents(const DfaInput& input, const ConfidenceSettings& confidence,
                               const Numbers& estimates) {
  if (std::none_of(estimates.begin(), estimates.end(), [](double value) { return std::isfinite(value); }))
    return {};
  const DfaSettings& settings = input.settings;
  Bootstrap bootstrap(input, confidence.replicates);
  if (real(confidence.replicates) * fluctuation_cost(input.series.size(), bootstrap.fitter().all_sizes(),
                                                     settings.boxes, settings.order) >
      limits::dfa_operations) {
    return {.note = fmt::format("the replicates would pass the limit of {} operations; lower "
                                "dfa.confidence.replicates or use windows",
                                format_limit(limits::dfa_operations))};
  }
  const ConfidenceMethod method = confidence.method;
  if (method == ConfidenceMethod::sieve) return bootstrap.sieve();
  if (method != ConfidenceMethod::published)
    return method == ConfidenceMethod::fgn ? bootstrap.fractional_noise(estimates)
                                           : bootstrap.residual_shuffle();
  const Value is_fractal = fits_fractal_model(input.series.length_ms);
  if (!is_fractal.known()) return {.note = is_fractal.note};
  return is_fractal.number == 1 ? bootstrap.fractional_noise(estimates) : bootstrap.residual_shuffle();
}

void add_confidence(const DfaInput& input, const ConfidenceSettings& confidence, EpochResult& result) {
  const std::size_t first_added = result.measures.size();
  Numbers estimates;
  for (const auto& [name, range] : input.settings.ranges) estimates.push_back(result.find(name)->number);
  Replicates replicates = replicate_exponents(input, confidence, estimates);
  const double tail = (1 - confidence.level) / 2;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const std::string& name = input.settings.ranges[i].first;
    const bool estimated = std::isfinite(estimates[i]);
    Numbers slopes =
        estimated && !replicates.by_range.empty() ? std::move(replicates.by_range[i]) : Numbers{};
    std::string note = estimated ? replicates.note : result.find(name)->note;
    if (!slopes.empty() && !std::isfinite(mean(slopes))) {
      slopes.clear();
      note = "some replicates do not vary, since the model leaves almost no residual";
    }
    std::sort(slopes.begin(), slopes.end());
    result.add(standard_error, {standard_deviation(slopes), note}, name);
    result.add(interval_low, {quantile_of_sorted(slopes, tail), note}, name);
    result.add(interval_high, {quantile_of_sorted(slopes, 1 - tail), note}, name);
  }
  if (!estimates.empty()) result.move_behind(input.settings.ranges.back().first + "_r2", first_added);
}

void describe_confidence(const ConfidenceSettings& confidence, MethodsText& text) {
  text.say(
      "{} confidence intervals of the exponents over the fixed ranges were percentiles of {} replicates "
      "(seed {}), made {} (after {}).",
      as_percent(confidence.level), confidence.replicates, text.seed(),
      phrase_for(confidence.method,
                 {"by an autoregressive sieve bootstrap", "as fractional Gaussian noise",
                  "by shuffling the residuals of an autoregressive model",
                  "as fractional Gaussian noise where that model fitted, and else by shuffling residuals"}),
      text.cite(tan_2009));
}

}  // namespace

DfaFamily confidence_family() {
  using namespace codec;
  using S = ConfidenceSettings;
  return SwitchedDfaFamily<S>{
      .key = "confidence",
      .help = "A bootstrap interval for each exponent.",
      .settings = {field("method", &S::method,
                         choice<ConfidenceMethod>({"sieve", "fgn", "residual_shuffle", "published"}),
                         "How replicates are made. Only `sieve` comes near its stated coverage."),
                   field("replicates", &S::replicates, whole(10, 100'000),
                         "The number of simulated series from which the interval is taken."),
                   field("level", &S::level, number(0.5, 0.999),
                         "The confidence level: 0.95 gives a 95% interval.")},
      .measure = add_confidence,
      .describe = describe_confidence};
}

}  // namespace kardia
