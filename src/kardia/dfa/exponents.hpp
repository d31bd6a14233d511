// From ranges of box sizes to scaling exponents.
#pragma once
#include "kardia/dfa/settings.hpp"
#include "kardia/model/measure.hpp"

namespace kardia {

BoxSizes log_spaced_sizes(std::size_t low, std::size_t high, double per_decade);

// A range as it applies to a series of a given length. Without sizes, `problem` says why.
struct ResolvedRange {
  BoxSizes sizes;
  std::string problem;
};
ResolvedRange resolve_range(const BoxRange& range, std::size_t beats, const DfaSettings& settings,
                            std::string_view name, std::string_view setting);

// Below this, F is the rounding noise of a series that the trend fits exactly.
inline constexpr double least_fluctuation_ms = 1e-9;

Numbers logs_of(const BoxSizes& sizes);

struct Exponent {
  Value slope, r2;
};
Exponent fit_exponent(const BoxSizes& sizes, NumberSpan fluctuations);

// The protocol's ranges, prepared once for any number of series of one length.
class ExponentFitter {
 public:
  ExponentFitter(const DfaSettings& settings, std::size_t beats);

  const BoxSizes& all_sizes() const { return sizes_; }
  const ResolvedRange& range(std::size_t index) const { return ranges_[index]; }
  Numbers fluctuations(NumberSpan values) const { return fluctuation(values, sizes_, boxes_, order_); }
  // One for each range, from values at all_sizes().
  std::vector<Exponent> fit(NumberSpan fluctuations) const;
  Numbers slopes(NumberSpan values) const;

 private:
  std::vector<ResolvedRange> ranges_;
  BoxSizes sizes_;
  Numbers log_sizes_;
  Boxes boxes_;
  std::size_t order_;
};

}  // namespace kardia
