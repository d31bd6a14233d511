#include "kardia/input/statements.hpp"

#include <algorithm>

#include "kardia/input/roles.hpp"

namespace kardia {
namespace {

Strings words_of(std::string_view line) {
  std::string plain = replace_all(lower(line), "\u00A0", " ");
  for (char& c : plain)
    if (!is_letter(c) && !is_digit(c) && c != '.' && static_cast<unsigned char>(c) < 0x80) c = ' ';
  Strings words = split(plain, ' ');
  for (std::string& word : words) word.erase(word.find_last_not_of('.') + 1);
  std::erase(words, "");
  return words;
}

// As in "250", "250Hz" or "1 kHz".
std::optional<double> parse_rate(std::string_view text) {
  const std::string plain = replace_all(lower(trim(text)), ",", ".");
  std::string_view rest = plain;
  auto rate = take_short_decimal(rest);
  if (rate && rest.starts_with('e')) rate = parse_number(plain.substr(0, plain.find(' ')));
  if (rate && trim(rest).starts_with("khz")) *rate *= 1000;
  return rate >= 1 && rate <= 1e7 ? rate : std::nullopt;
}

bool is_beat_unit(std::string_view unit) { return is_one_of(unit, {"s", "ms", "samples", "us"}); }

std::string line_text(const Grid& grid, std::size_t row) {
  std::string line;
  for (std::size_t column = 0; column < grid.filled_width(row) && line.size() < 500; ++column)
    line.append(grid.cell(row, column).substr(0, 500)).append(" ");
  return line.erase(0, line.find_first_not_of("#%/- "));
}

// Sentences, such as "R peaks in samples at 500 Hz". Collects each unit that is named.
void read_sentence(const std::string& line, Statements& stated, Strings& units) {
  const Strings words = words_of(line);
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string next = i + 1 < words.size() ? words[i + 1] : "";
    if (words[i] == "in" && is_beat_unit(unit_named(next))) add_unique(units, unit_named(next));
    if (words[i] == "resampled" && (i == 0 || words[i - 1] != "not") &&
        lower(line).find("hz") != std::string::npos)
      stated.is_resampled = true;
    const bool speaks_of_samples = lower(line).find("sampl") != std::string::npos;
    if (speaks_of_samples && !stated.rate_hz && is_digit(words[i].front()) &&
        (words[i].ends_with("hz") || next.ends_with("hz")))
      stated.rate_hz = parse_rate(words[i] + next);
  }
}

}  // namespace

bool Statements::add(std::string_view key, std::string_view value) {
  std::string name = parse_heading(key).name;
  if (name.ends_with("hz")) name.resize(name.size() - (name.ends_with("inhz") ? 4 : 2));
  for (const std::string_view signal : {"ecg", "ekg", "ppg"}) name = replace_all(name, signal, "");
  if (is_one_of(name, {"fs", "sf", "sr", "srate", "sfreq", "fsample", "fsamp", "freq", "rate", "samplerate",
                       "samplingrate", "samplefrequency", "samplingfrequency", "samplingfreq"})) {
    if (const auto rate = parse_rate(value)) rate_hz = rate;
    return true;
  }
  if (is_one_of(name, {"unit", "units", "timeunit", "timeunits", "rrunit", "onsetunit"})) {
    if (const Heading stated = parse_heading(value); stated.is_bare_unit() && stated.unit != "bpm")
      unit = stated.unit;
    return true;
  }
  if (!is_one_of(name, {"start", "starttime", "startdate", "startdatetime", "recordingstart",
                        "recordingstarttime", "started"}))
    return false;
  if (const auto time = parse_timestamp(trim(value))) start = time;
  return true;
}

Statements read_statements(const Sheet& sheet) {
  Statements stated;
  Strings units;
  std::string date;
  const std::size_t end = sheet.rows.empty() ? 0 : *std::min_element(sheet.rows.begin(), sheet.rows.end());
  for (std::size_t row = 0; row < std::min<std::size_t>(end, 200); ++row) {
    if (row == sheet.header_row && sheet.width() > 1) continue;
    const std::string line = line_text(sheet.grid, row);
    const std::size_t key_end = std::min(line.find_first_of(":=0123456789"), line.size());
    std::string value(trim(line.substr(std::min(line.find_first_not_of(":= ", key_end), line.size()))));
    const std::string key = line.substr(0, key_end);
    if (parse_date(value) &&
        is_one_of(parse_heading(key).name, {"date", "startdate", "recordingdate", "sessiondate"})) {
      stated.date = *parse_date(value);
      date = value + " ";
    }
    if (!date.empty() && parse_timestamp(date + value)) value.insert(0, date);
    if (!stated.add(key, value)) read_sentence(line, stated, units);
  }
  // A column may repeat a statement on every row.
  for (std::size_t column = 0; column < sheet.width() && end > 0; ++column)
    if (role_of(sheet.headings[column]) == Role::unknown &&
        Statements().add(sheet.headings[column].text, "") && sheet.is_constant(column))
      stated.add(sheet.headings[column].text, sheet.cell(0, column));
  // Among several columns, a sentence may speak of any.
  const bool is_plain = std::count(sheet.types.begin(), sheet.types.end(), CellType::number) == 1;
  if (stated.unit.empty() && units.size() == 1 && is_plain) stated.unit = units.front();
  return stated;
}

}  // namespace kardia
