// A limit as people write it, for the manual and for refusals.
#pragma once
#include <fmt/core.h>

#include <algorithm>
#include <cstddef>
#include <string>

namespace kardia {

// Gives "25,000,000" and "0.0001", never an exponent.
inline std::string format_limit(double limit) {
  std::string text = fmt::format("{:.9f}", limit);
  const std::size_t point = text.find('.');
  text.erase(std::max(point, text.find_last_not_of("0.") + 1));
  const std::size_t first_digit = text.front() == '-' ? 1 : 0;
  for (std::size_t end = point; end > first_digit + 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

}  // namespace kardia
