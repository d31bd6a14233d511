// Small operations on text, independent of the locale.
#pragma once
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kardia {

using Strings = std::vector<std::string>;
using Indices = std::vector<std::size_t>;
template <class T>
using Named = std::vector<std::pair<std::string, T>>;

// Text that a declaration must give. It has no default, so to forget it is a compile error.
struct Phrase : std::string_view {
  constexpr Phrase(const char* text) : std::string_view(text) {}
};

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

// Also removes no-break spaces, which spreadsheets leave behind.
std::string_view trim(std::string_view text);
std::string lower(std::string_view text);
std::string capitalised(std::string text);
Strings split(std::string_view text, char separator);
std::string join(const Strings& parts, std::string_view separator);
bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices);
std::optional<std::size_t> index_of(const Strings& list, std::string_view item);
bool contains(const Strings& list, std::string_view item);
void add_unique(Strings& list, std::string_view item);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

// For messages: in quotes and cut to a readable length.
std::string quote(std::string_view text);
std::string quote_list(const Strings& items);
// '; did you mean "x"?' if a known name is close, else the known names.
std::string suggest(std::string_view unknown, const Strings& known);

// `*` stands for any run of characters.
bool matches_wildcard(std::string_view pattern, std::string_view text);
// Orders "s2" before "s10".
bool natural_less(std::string_view a, std::string_view b);

// Takes digits with at most one point off the front of `text`. Up to 15 digits and a power of ten are
// both exact, so one division rounds correctly.
inline std::optional<double> take_short_decimal(std::string_view& text) {
  long long digits = 0;
  long long scale = 1;
  std::size_t size = 0;
  const std::size_t most = std::min<std::size_t>(text.size(), 15);
  for (; size < most && is_digit(text[size]); ++size) digits = digits * 10 + (text[size] - '0');
  if (size == 0) return std::nullopt;
  if (size < most && text[size] == '.') {
    for (++size; size < most && is_digit(text[size]); ++size, scale *= 10)
      digits = digits * 10 + (text[size] - '0');
  }
  text.remove_prefix(size);
  return static_cast<double>(digits) / static_cast<double>(scale);
}
// A finite number with a decimal point, and nothing else.
std::optional<double> parse_number(std::string_view text);
// Ten significant digits; empty if not finite.
inline constexpr std::size_t number_room = 32;
// Into `number_room` bytes. Returns the end.
char* print_number(char* out, double value);
void append_number(std::string& out, double value);
std::string format_number(double value);

}  // namespace kardia
