#include "kardia/input/beats/summaries.hpp"

#include "kardia/input/refusals.hpp"

namespace kardia {
namespace {

bool names_a_result(std::string_view text) {
  std::string plain = lower(text.substr(0, 40));
  std::replace_if(
      plain.begin(), plain.end(), [](char c) { return !is_letter(c) && !is_digit(c); }, ' ');
  const Strings words = split(plain, ' ');
  return std::any_of(words.begin(), words.end(), [](const std::string& word) {
    return is_one_of(word, {"sdnn", "sdrr", "sdsd", "rmssd", "lnrmssd", "nn50", "pnn50", "prr50", "pnn20",
                            "avnn", "meannn", "meanrr", "vlf", "lf", "hf", "lfhf", "sd1", "sd2"});
  });
}

[[noreturn]] void refuse_results(const Strings& names) {
  fail<OtherContent>(
      "it is a summary of results, such as {} and {}, and holds no single beats; export the beat-to-beat "
      "data",
      quote(names[0]), quote(names[1]));
}

}  // namespace

void refuse_table_of_results(const Sheet& sheet) {
  Strings names;
  for (const Heading& heading : sheet.headings)
    if (names_a_result(heading.text)) names.push_back(heading.text);
  if (names.size() >= 2) refuse_results(names);
}

void refuse_report(const Grid& grid) {
  if (grid.rows() > 300) return;
  Strings names;
  std::size_t values = 0;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    if (grid.is_comment(row)) continue;
    const std::string_view first = grid.cell(row, 0);
    const bool is_prose = cell_type(first) == CellType::text;
    if (!is_prose && !first.empty()) values += grid.filled_width(row);
    for (std::size_t column = 0; is_prose && column < grid.filled_width(row); ++column)
      if (const std::string_view cell = grid.cell(row, column); names_a_result(cell))
        names.emplace_back(trim(cell.substr(0, cell.find_first_of("=:"))));
  }
  if (names.size() >= 3 && values < names.size()) refuse_results(names);
}

}  // namespace kardia
