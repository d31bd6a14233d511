#include "kardia/stats/circular.hpp"

#include <numbers>

#include "kardia/model/measure.hpp"

namespace kardia {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

}  // namespace

std::optional<double> period_of_measure(std::string_view name) {
  return name.ends_with("_acrophase") ? std::optional(24.0) : std::nullopt;
}

double wrapped(double value, double period) { return std::fmod(std::fmod(value, period) + period, period); }

double unwrapped(double value, double centre, double period) {
  return value - period * std::round((value - centre) / period);
}

void CircularMoments::add(double value) {
  if (std::isnan(value)) return;
  const double angle = full_turn * value / period_;
  ++count_;
  cosines_ += std::cos(angle);
  sines_ += std::sin(angle);
  double_cosines_ += std::cos(2 * angle);
  double_sines_ += std::sin(2 * angle);
}

double CircularMoments::mean() const {
  return resultant() > 1e-9 ? wrapped(std::atan2(sines_, cosines_) * period_ / full_turn, period_) : no_value;
}

double CircularMoments::standard_deviation() const {
  if (count_ < 2 || std::isnan(mean())) return no_value;
  return std::sqrt(std::max(0.0, -2 * std::log(resultant())) * count_ / (count_ - 1)) * period_ / full_turn;
}

// Fisher's circular standard error, with one degree of freedom less.
double CircularMoments::standard_error() const {
  if (count_ < 2 || std::isnan(mean())) return no_value;
  const double angle = 2 * std::atan2(sines_, cosines_);
  const double second_moment = (double_cosines_ * std::cos(angle) + double_sines_ * std::sin(angle)) / count_;
  return std::sqrt(std::max(0.0, 1 - second_moment) / (2 * (count_ - 1))) / resultant() * period_ / full_turn;
}

}  // namespace kardia
