#include "kardia/decode/heading.hpp"

#include "kardia/core/text.hpp"

namespace kardia {
namespace {

std::string_view unit_named(std::string_view word) {
  if (is_one_of(word, {"s", "sec", "secs", "second", "seconds"})) return "s";
  if (is_one_of(word, {"ms", "msec", "msecs", "millis", "millisecond", "milliseconds"})) return "ms";
  if (is_one_of(word, {"sample", "samples", "idx", "index", "indices"})) return "samples";
  if (is_one_of(word, {"us", "µs", "μs", "microseconds"})) return "us";
  if (is_one_of(word, {"min", "mins", "minutes"})) return "min";
  return word == "bpm" ? "bpm" : "";
}

}  // namespace

Heading parse_heading(std::string_view text) {
  std::string plain = lower(trim(text).substr(0, 200));
  for (char& c : plain)
    if (!is_letter(c) && !is_digit(c) && static_cast<unsigned char>(c) < 0x80) c = ' ';
  Strings words = split(plain, ' ');
  std::erase(words, "");
  Heading heading{std::string(text)};
  if (!words.empty()) heading.unit = unit_named(words.back());
  if (!heading.unit.empty()) words.pop_back();
  if (!heading.unit.empty() && !words.empty() && words.back() == "in") words.pop_back();
  heading.name = join(words, "");
  return heading;
}

}  // namespace kardia
