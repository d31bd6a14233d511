#include "kardia/protocol/start_in_name.hpp"

#include <fmt/format.h>
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

// Its runs of digits, with those such as 20240301 and 093000 taken apart.
std::optional<Strings> numbers_in(std::string_view text) {
  std::string plain(text);
  for (char& c : plain)
    if (std::string_view("-_.:Thms ").find(c) != std::string_view::npos) c = ' ';
  Strings numbers;
  for (const std::string& run : split(plain, ' ')) {
    if (!std::all_of(run.begin(), run.end(), is_digit)) return std::nullopt;
    const bool has_year = (numbers.empty() && run.size() >= 8) || (numbers.size() < 3 && run.size() == 4);
    if (has_year) numbers.push_back(run.substr(0, 4));
    for (std::size_t at = has_year ? 4 : 0; at < run.size(); at += 2) numbers.push_back(run.substr(at, 2));
  }
  return numbers;
}

}  // namespace

std::optional<std::string> parse_start_in_name(std::string_view text) {
  text = trim(text);
  auto numbers = text.empty() || !is_digit(text.front()) ? std::nullopt : numbers_in(text);
  if (!numbers) return parse_timestamp(text) ? std::optional(std::string(text)) : std::nullopt;
  Strings& n = *numbers;
  if (n.size() == 5) n.emplace_back("00");
  std::string written;
  if (n.size() == 3) written = join(n, ":");
  if (n.size() == 6)
    written = fmt::format("{1}{0}{2}{0}{3} {4}:{5}:{6}", n[0].size() == 4 ? '-' : '/', n[0], n[1], n[2], n[3],
                          n[4], n[5]);
  return parse_timestamp(written) ? std::optional(written) : std::nullopt;
}

}  // namespace kardia
