#include "kardia/sheets/heading.hpp"

#include <array>

#include "kardia/text/text.hpp"

namespace kardia {

// As in "1/1024" or "s/256".
static bool ends_in_fraction(const Strings& words, bool has_slash) {
  return words.size() > 1 && is_one_of(words.end()[-2], {"1", "s"}) &&
         (words.back() == "1024" || (has_slash && parse_number(words.back()) >= 50));
}

std::string_view unit_named(std::string_view word) {
  if (is_one_of(word, {"s", "sec", "secs", "second", "seconds"})) return "s";
  if (is_one_of(word, {"ms", "msec", "msecs", "millis", "millisecond", "milliseconds"})) return "ms";
  if (is_one_of(word, {"sample", "samples", "idx", "index", "indices"})) return "samples";
  if (is_one_of(word, {"us", "µs", "μs", "microseconds"})) return "us";
  if (is_one_of(word, {"min", "mins", "minutes"})) return "min";
  if (is_one_of(word, {"ns", "nanoseconds"})) return "ns";
  if (is_one_of(word, {"hour", "hours"})) return "h";
  return word == "bpm" ? "bpm" : "";
}

double units_per_second(std::string_view unit) {
  if (unit.starts_with("1/")) return parse_number(unit.substr(2, unit.size() - 4)).value_or(1);
  constexpr std::array<std::pair<std::string_view, double>, 6> units{{{"h", 1.0 / 3600},
                                                                      {"min", 1.0 / 60},
                                                                      {"ms", 1e3},

                                                                      {"0.1 ms", 1e4},
                                                                      {"us", 1e6},
                                                                      {"ns", 1e9}}};
  for (const auto& [name, count] : units)
    if (name == unit) return count;
  return 1;
}

Heading parse_heading(std::string_view text) {
  // Hexoskin adds the address of the column in its web service.
  std::string plain = lower(trim(text.substr(0, text.find("(/api/"))).substr(0, 200));
  const bool has_slash = plain.find('/') != std::string::npos;
  for (char& c : plain)
    if (!is_letter(c) && !is_digit(c) && static_cast<unsigned char>(c) < 0x80) c = ' ';
  Strings words = split(plain, ' ');
  std::erase(words, "");
  Heading heading{std::string(text)};
  if (!words.empty()) heading.unit = unit_named(words.back());
  if (!heading.unit.empty()) words.pop_back();
  if (ends_in_fraction(words, has_slash)) {
    heading.unit = "1/" + words.back() + " s";
    words.resize(words.size() - 2);
  }
  if (words.size() > 1 && heading.unit.empty() && words.back() == "h") {
    heading.unit = "h";
    words.pop_back();
  }
  if (!heading.unit.empty() && !words.empty() && words.back() == "in") words.pop_back();
  heading.name = join(words, "");
  return heading;
}

}  // namespace kardia
