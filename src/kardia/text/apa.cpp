#include "kardia/text/apa.hpp"

#include <fmt/core.h>

#include <cmath>

namespace kardia::apa {
namespace {

// A half is rounded up, as by hand, where fmt would round it to an even digit.
std::string fixed(double size, int decimals) {
  const bool is_half = std::fmod(std::ldexp(size, decimals + 1), 2) == 1;
  return fmt::format("{:.{}f}", is_half ? std::nextafter(size, HUGE_VAL) : size, decimals);
}

std::string two_digits(double size) {
  const Strings scientific = split(fmt::format("{:.1e}", size), 'e');
  const int exponent = std::stoi(scientific[1]);
  return exponent < -6 ? fmt::format("{}e{}", scientific[0], exponent) : fixed(size, 1 - exponent);
}

std::string with_sign(double value, const std::string& digits) {
  if (std::isnan(value)) return {};
  return value < 0 && digits.find_first_of("123456789") != std::string::npos ? "−" + digits : digits;
}

std::string without_leading_zero(const std::string& digits) {
  return digits.substr(digits.starts_with('0') ? 1 : 0);
}

}  // namespace

std::string number(double value) {
  const double size = std::abs(value);
  return with_sign(value, size > 0 && size < 0.1 ? two_digits(size) : fixed(size, size >= 1000 ? 0 : 2));
}

std::string bounded(double value) {
  return with_sign(value, without_leading_zero(fixed(std::abs(value), 2)));
}
std::string exact(double value) { return with_sign(value, fmt::format("{}", std::abs(value))); }
std::string df(double value) { return with_sign(value, fixed(value, value == std::floor(value) ? 0 : 2)); }

std::string p(double value) {
  if (std::isnan(value)) return {};
  if (value < 0.001) return "p < .001";
  if (value > 0.999) return "p > .999";
  return value < 0.05 && value >= 0.0495 ? "p < .05" : "p = " + without_leading_zero(fixed(value, 3));
}

std::string interval(double low, double high, std::string (*format)(double)) {
  if (std::isnan(low) && std::isnan(high)) return {};
  return fmt::format("95% CI {}, {}", std::isnan(low) ? "(−∞" : "[" + format(low),
                     std::isnan(high) ? "∞)" : format(high) + "]");
}

std::string stated(std::string_view symbol, const std::string& value) {
  return value.empty() ? "" : fmt::format("{} = {}", symbol, value);
}

std::string parts(Strings items) {
  std::erase(items, "");
  return join(items, ", ");
}

}  // namespace kardia::apa
