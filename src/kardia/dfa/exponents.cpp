#include "kardia/dfa/exponents.hpp"

#include <algorithm>
#include <numeric>

#include "kardia/dfa/box_range.hpp"
#include "kardia/dfa/families.hpp"
#include "kardia/text/limit_text.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo exponent{"RANGE", "{}", "",
                               "Slope of log F on log n over each range of `dfa.ranges`, such as `alpha1`."};
constexpr MeasureInfo exponent_r2{"RANGE_r2", "{}, R² of the fit", "",
                                  "R² of that line, which says how well it fits."};

Exponent fit_logs(NumberSpan log_sizes, Numbers fluctuations) {
  for (double& value : fluctuations) {
    if (!(value > least_fluctuation_ms)) {
      const Value none = missing("the intervals do not vary about the trend");
      return {none, none};
    }
    value = std::log(value);
  }
  const Line line = fit_line(log_sizes, fluctuations);
  return {line.slope, line.r2};
}

void add_exponents(const DfaInput& input, EpochResult& result) {
  const ExponentFitter fitter(input.settings, input.series.size());
  Numbers fluctuations = fitter.fluctuations(input.series.length_ms);
  const std::vector<Exponent> exponents = fitter.fit(fluctuations);
  for (std::size_t i = 0; i < exponents.size(); ++i) {
    result.add(exponent, exponents[i].slope, input.settings.ranges[i].first);
    result.add(exponent_r2, exponents[i].r2, input.settings.ranges[i].first);
  }
  if (result.keeps_curves)
    result.curves["fluctuation"] = {.x = {fitter.all_sizes().begin(), fitter.all_sizes().end()},
                                    .y = std::move(fluctuations)};
}

constexpr Work peng{
    "Peng et al., 1995",
    "Peng CK, Havlin S, Stanley HE, Goldberger AL (1995). Quantification of scaling exponents and crossover "
    "phenomena in nonstationary heartbeat time series. Chaos 5:82–87."};

void describe_exponents(const DfaSettings& settings, MethodsText& text) {
  Strings ranges;
  for (const auto& [name, range] : settings.ranges)
    ranges.push_back(text.label(name) + " over " + box_range_phrase(range));
  text.say(
      "Detrended fluctuation analysis of order {} ({}) used {}{}.", settings.order, text.cite(peng),
      phrase_for(settings.boxes, {"boxes laid from both ends", "boxes laid from the start", "sliding boxes"}),
      ranges.empty() ? "" : ", and gave " + listed(ranges));
}

void check_ranges(const DfaSettings& settings, const SettingsCheck& context) {
  for (const auto& [name, range] : settings.ranges)
    check_box_range("dfa.ranges." + name, range, settings, context.problems);
}

}  // namespace

Numbers logs_of(const BoxSizes& sizes) {
  Numbers logs(sizes.size());
  for (std::size_t i = 0; i < sizes.size(); ++i) logs[i] = std::log(real(sizes[i]));
  return logs;
}

BoxSizes log_spaced_sizes(std::size_t low, std::size_t high, double per_decade) {
  const double ratio = real(high) / real(low);
  const auto steps =
      static_cast<std::size_t>(std::max(1.0, std::ceil(per_decade * std::log10(ratio) - 1e-9)));
  BoxSizes sizes;
  for (std::size_t i = 0; i <= steps; ++i) {
    const auto size =
        static_cast<std::size_t>(std::floor(real(low) * std::pow(ratio, real(i) / real(steps)) + 0.5 + 1e-9));
    if (sizes.empty() || size != sizes.back()) sizes.push_back(size);
  }
  return sizes;
}

ResolvedRange resolve_range(const BoxRange& range, std::size_t beats, const DfaSettings& settings,
                            std::string_view name, std::string_view setting) {
  const std::size_t high =
      range.high_percent
          ? std::max(range.low + 1, static_cast<std::size_t>(real(beats) * *range.high_percent / 100 + 1e-9))
          : range.high;
  const auto needed =
      range.high_percent
          ? static_cast<std::size_t>(std::ceil(real(range.low + 1) * 100 / *range.high_percent - 1e-9))
          : 4 * high;
  if (beats < needed)
    return {.problem =
                fmt::format("{} needs {} intervals and this epoch has {}; lower {} or lengthen the epoch",
                            name, needed, beats, setting)};
  if (!range.per_decade && high - range.low >= limits::box_sizes)
    return {.problem = fmt::format("{} has more than the limit of {} box sizes; give {} a per_decade", name,
                                   limits::box_sizes, setting)};
  BoxSizes sizes;
  if (range.per_decade) {
    sizes = log_spaced_sizes(range.low, high, *range.per_decade);
  } else {
    sizes.resize(high - range.low + 1);
    std::iota(sizes.begin(), sizes.end(), range.low);
  }
  if (fluctuation_cost(beats, sizes, settings.boxes, settings.order) > limits::dfa_operations) {
    return {.problem = fmt::format(
                "{} would pass the limit of {} operations; lower {} or dfa.order, or do not slide the boxes",
                name, format_limit(limits::dfa_operations), setting)};
  }
  return {.sizes = std::move(sizes)};
}

Exponent fit_exponent(const BoxSizes& sizes, NumberSpan fluctuations) {
  return fit_logs(logs_of(sizes), {fluctuations.begin(), fluctuations.end()});
}

ExponentFitter::ExponentFitter(const DfaSettings& settings, std::size_t beats)
    : boxes_(settings.boxes), order_(settings.order) {
  for (const auto& [name, range] : settings.ranges) {
    const BoxSizes& sizes =
        ranges_.emplace_back(resolve_range(range, beats, settings, name, "dfa.ranges." + name)).sizes;
    BoxSizes merged;
    merged.reserve(sizes_.size() + sizes.size());
    std::set_union(sizes_.begin(), sizes_.end(), sizes.begin(), sizes.end(), std::back_inserter(merged));
    sizes_ = std::move(merged);
  }
  log_sizes_ = logs_of(sizes_);
}

std::vector<Exponent> ExponentFitter::fit(NumberSpan fluctuations) const {
  std::vector<Exponent> exponents;
  for (const ResolvedRange& range : ranges_) {
    Numbers x(range.sizes.size());
    Numbers y(range.sizes.size());
    for (std::size_t i = 0, at = 0; i < x.size(); ++i) {
      while (sizes_[at] != range.sizes[i]) ++at;
      x[i] = log_sizes_[at];
      y[i] = fluctuations[at];
    }
    const Value none(no_value, range.problem);
    exponents.push_back(x.empty() ? Exponent{none, none} : fit_logs(x, std::move(y)));
  }
  return exponents;
}

Numbers ExponentFitter::slopes(NumberSpan values) const {
  Numbers result;
  for (const Exponent& fitted : fit(fluctuations(values))) result.push_back(fitted.slope.number);
  return result;
}

DfaFamily exponents_family() {
  using namespace codec;
  using S = DfaSettings;
  return {
      .settings = {field("ranges", &S::ranges, named(declare_box_range(), 100),
                         "The name of each exponent, with its smallest and largest box in beats. Your list "
                         "replaces the default one, so repeat the ranges that you want to keep."),
                   field("boxes", &S::boxes, choice<Boxes>({"both_ends", "forward", "sliding"}),
                         "How the boxes are placed: end to end from the first beat (`forward`), from the "
                         "last beat as well (`both_ends`), or one at every beat (`sliding`)."),
                   field("order", &S::order, whole(1, 4), "The order of the polynomial fitted in each box.")},
      .measure = add_exponents,
      .describe = describe_exponents,
      .check = check_ranges};
}

}  // namespace kardia
