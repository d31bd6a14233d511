// Multifractal DFA (Kantelhardt et al. 2002).
#include "kardia/dfa/box_moments.hpp"
#include "kardia/dfa/box_range.hpp"
#include "kardia/dfa/exponents.hpp"
#include "kardia/dfa/families.hpp"

namespace kardia {
namespace {

struct MultifractalSettings {
  BoxRange range{.low = 16, .high = 64};
};

constexpr MeasureInfo mfdfa_h{"mfdfa_h_Q", "h({})", "",
                              "The exponent at the power q, from `mfdfa_h_m5` for the quietest boxes to "
                              "`mfdfa_h_5` for the liveliest."};
constexpr MeasureInfo mfdfa_width{"mfdfa_width", "Width of the singularity spectrum", "",
                                  "Width of the singularity spectrum."};

ByPower generalised_exponents(const DfaInput& input, const BoxSizes& sizes) {
  const std::vector<ByPower> logs =
      log_fluctuations_by_power(input.series.length_ms, sizes, input.settings.boxes, input.settings.order);
  const Numbers x = logs_of(sizes);
  ByPower exponents{};
  for (std::size_t q = 0; q < exponents.size(); ++q) {
    Numbers y;
    for (const ByPower& at_size : logs) y.push_back(at_size.at(q));
    exponents.at(q) = fit_line(x, y).slope;
  }
  return exponents;
}

double singularity_width(const ByPower& h) {
  Numbers powers;
  Numbers tau;
  for (std::size_t i = 0; i < h.size(); ++i) {
    if (i == highest_q) continue;
    powers.push_back(real(i) - highest_q);
    tau.push_back(powers.back() * h.at(i) - 1);
  }
  Numbers alpha;
  for (std::size_t i = 0; i < tau.size(); ++i) {
    const std::size_t before = std::max<std::size_t>(i, 1) - 1;
    const std::size_t after = std::min(i + 1, tau.size() - 1);
    alpha.push_back((tau[after] - tau[before]) / (powers[after] - powers[before]));
  }
  return extremes(alpha).second - extremes(alpha).first;
}

void add_multifractal(const DfaInput& input, const MultifractalSettings& settings, EpochResult& result) {
  const ResolvedRange range = resolve_range(settings.range, input.series.size(), input.settings,
                                            "multifractal DFA", "dfa.multifractal.range");
  const ByPower h = generalised_exponents(input, range.sizes);
  const std::string caution =
      settings.range.low < 16
          ? "with boxes under 16 beats, negative q is sensitive to the rounding of the intervals"
          : "";
  const auto noted = [&](double value, const std::string& note) {
    return std::isfinite(value)
               ? Value(value, note)
               : missing("{}",
                         range.sizes.empty() ? range.problem : "the intervals do not vary about the trend");
  };
  for (int q = -highest_q; q <= highest_q; ++q)
    result.add(mfdfa_h, noted(h.at(q + highest_q), q < 0 ? caution : ""),
               fmt::format("{}{}", q < 0 ? "m" : "", std::abs(q)));
  result.add(mfdfa_width, noted(singularity_width(h), caution));
}

constexpr Work kantelhardt{
    "Kantelhardt et al., 2002",
    "Kantelhardt JW, Zschiegner SA, Koscielny-Bunde E, Havlin S, Bunde A, Stanley HE (2002). Multifractal "
    "detrended fluctuation analysis of nonstationary time series. Physica A 316:87–114."};

void describe_multifractal(const MultifractalSettings& settings, MethodsText& text) {
  text.say("Multifractal DFA ({}) used q from −5 to 5, over {}.", text.cite(kantelhardt),
           box_range_phrase(settings.range));
}

void check_multifractal(const MultifractalSettings& settings, const DfaSettings& dfa,
                        const SettingsCheck& context) {
  check_box_range("dfa.multifractal.range", settings.range, dfa, context.problems);
}

}  // namespace

DfaFamily multifractal_family() {
  using S = MultifractalSettings;
  return SwitchedDfaFamily<S>{
      .key = "multifractal",
      .help = "Multifractal DFA.",
      .settings = {codec::field("range", &S::range, declare_box_range(), "The box sizes that are fitted.")},
      .measure = add_multifractal,
      .describe = describe_multifractal,
      .check = check_multifractal};
}

}  // namespace kardia
