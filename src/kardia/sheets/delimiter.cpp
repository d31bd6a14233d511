#include <algorithm>
#include <cmath>

#include "kardia/sheets/delimited.hpp"
#include "kardia/sheets/heading.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

constexpr std::size_t npos = std::string_view::npos;

// The first lines that hold something, with quoted text masked.
Strings sample_lines(std::string_view text) {
  Strings lines;
  for (std::size_t at = 0; at < text.size() && lines.size() < 200;) {
    const std::size_t end = std::min(text.find('\n', at), text.size());
    std::string_view line = text.substr(at, std::min<std::size_t>(end - at, 4096));
    at = end + 1;
    if (trim(line).empty() || starts_comment(trim(line))) continue;
    bool quoted = false;
    for (char& c : lines.emplace_back(line)) {
      if (c == '"')
        quoted = !quoted;
      else if (quoted && !is_digit(c))
        c = '_';
    }
  }
  return lines;
}

bool starts_with_number(std::string_view line) {
  const std::size_t first = line.find_first_not_of(" \t\"+-.");
  return first != npos && is_digit(line[first]);
}

bool has_inner_space(std::string_view line) { return trim(line).find_first_of(" \t") != npos; }

// A value, and then a run of spaces where a tab would stand.
bool is_lined_up_by_spaces(std::string_view line) {
  line = trim(line);
  const std::size_t end = line.find_first_not_of("0123456789:.");
  return end != npos && end > 0 && line.substr(end).starts_with("  ") &&
         line.find('\t') > line.find_first_not_of(' ', end) && line.find_first_of(",;|") == npos;
}

// A logger puts its own time and a tab before each line of a device, which parts its values by spaces.
// Packets of intervals look so too, but vary in their length.
bool mixes_tabs_and_spaces(const Strings& body) {
  const auto shape_of_line = [](std::string_view line) {
    line = trim(line);
    const std::string_view last = line.substr(line.rfind('\t') + 1);
    const bool fits =
        last.size() < line.size() && last.find_first_not_of("0123456789.- ") == npos && last.find(' ') > 3;
    return fits ? std::count(last.begin(), last.end(), ' ') : 0;
  };
  if (body.size() < 50) return false;
  const auto usual = shape_of_line(body[body.size() / 2]);
  return usual > 0 && 20 * std::count_if(body.begin(), body.end(), [&](const std::string& line) {
                        return shape_of_line(line) == usual;
                      }) > 19 * std::ssize(body);
}

// True of "0,812", and of "0,812 0,790": each comma could be a decimal mark.
bool commas_could_be_decimal(std::string_view line) {
  bool marked = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == ',' &&
        (marked || i == 0 || i + 1 == line.size() || !is_digit(line[i - 1]) || !is_digit(line[i + 1])))
      return false;
    // Before a point, a comma can only group thousands, as in "1,023.5".
    const std::size_t point = line[i] == ',' ? line.find_first_not_of("0123456789", i + 1) : npos;
    if (point != npos && line[point] == '.' && point != i + 4) return false;
    marked = line[i] != ' ' && (marked || line[i] == ',' || line[i] == '.');
  }
  return true;
}

// Lines such as "812,5" hold one number or two. Only the values can tell.
bool holds_two_columns(const Strings& body, bool has_two_headings, const TableOptions& options) {
  std::size_t rising = 0;
  std::size_t flags = 0;
  std::size_t rates = 0;
  std::size_t long_rights = 0;
  std::size_t too_long = 0;
  double previous = -1;
  for (const std::string& line : body) {
    const Strings parts = split(trim(line), ',');
    if (parts.size() < 2 || (parts[1].size() > 1 && parts[1][0] == '0') ||
        parts[1].find_first_of("eE") != npos)
      return false;
    const double left = parse_number(parts[0]).value_or(0);
    const double right = parse_number(parts[1]).value_or(0);
    rising += left > previous ? 1 : 0;
    flags += right <= 1 ? 1 : 0;
    rates += std::abs(left * right / 60000 - 1) < 0.1 ? 1 : 0;
    long_rights += parts[1].size() > 1 ? 1 : 0;
    too_long += parts[0].size() >= 9 && parts[1].size() >= 10 ? 1 : 0;
    previous = left;
  }
  if (too_long == body.size()) return true;  // no program writes one number with so many digits
  // Among this many decimal fractions, one would start with a zero.
  if ((rising == body.size() || has_two_headings) && long_rights == body.size() && body.size() >= 60)
    return true;
  if (rising < body.size() && flags < body.size() && 2 * rates < body.size()) return false;
  fail("{} may be one number with a decimal comma, or two columns; {}", quote(body.front()),
       options.decimal_advice());
}

bool comma_separates(const Strings& body, const std::string* header, const TableOptions& options) {
  if (!std::all_of(body.begin(), body.end(), commas_could_be_decimal)) return true;
  if (options.decimal != DecimalMark::automatic) return options.decimal == DecimalMark::point;
  if (header != nullptr) {
    const Strings names = split(*header, ',');
    // "RR, ms" names one column, and a title's comma says nothing.
    const bool names_columns = std::any_of(names.begin(), names.end(), [&](const std::string& name) {
      return options.is_known_heading(name) || name.empty();
    });
    if (names.size() > 1 && names_columns) return !parse_heading(names[1]).is_bare_unit();
    if (names.size() == 1 && names_columns) return false;
  }
  if (has_inner_space(body.front()))
    return body.front().find_first_not_of("0123456789+-eE, \t") != npos &&
           (header == nullptr || header->find(',') != npos);
  return holds_two_columns(body, header != nullptr && split(*header, ',').size() == 2, options);
}

}  // namespace

char detect_delimiter(std::string_view text, const TableOptions& options) {
  if (text.starts_with("sep=") && text.size() > 4) return text[4];
  if (text.starts_with("\"sep=") && text.size() > 5) return text[5];
  const Strings lines = sample_lines(text);
  // Titles and the header are left out, unless the rows themselves start with text.
  Strings body;
  std::copy_if(lines.begin(), lines.end(), std::back_inserter(body), starts_with_number);
  const auto first = std::find_if(lines.begin(), lines.end(), starts_with_number);
  if (body.empty() || 2 * body.size() <= static_cast<std::size_t>(lines.end() - first)) body = lines;
  const auto most = [&](const auto& test) {
    return 2 * static_cast<std::size_t>(std::count_if(body.begin(), body.end(), test)) > body.size();
  };
  if (most(is_lined_up_by_spaces) || mixes_tabs_and_spaces(body)) return ' ';
  if (most([](std::string_view line) { return trim(line).find('\t') != npos; })) return '\t';
  for (const char delimiter : {';', '|'}) {
    if (most([&](std::string_view line) { return line.find(delimiter) != npos; })) return delimiter;
  }
  const std::string* header = first == lines.begin() || first == lines.end() ? nullptr : &first[-1];
  if (most([](std::string_view line) { return line.find(',') != npos; }) &&
      comma_separates(body, header, options))
    return ',';
  if (most([](std::string_view line) { return line.find('\t') != npos; })) return '\t';
  return most(has_inner_space) ? ' ' : '\n';
}

}  // namespace kardia
