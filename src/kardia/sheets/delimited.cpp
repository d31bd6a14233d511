#include "kardia/sheets/delimited.hpp"

#include <algorithm>

#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

class Splitter {
 public:
  explicit Splitter(Grid& grid)
      : grid_(grid), at_(grid.text().data()), end_(at_ + grid.text().size()), delimiter_(grid.delimiter()) {}

  void split() {
    for (; at_ < end_; ++at_, ++line_) {
      const char* const start = at_;
      grid_.start_row(line_);
      skip_padding();
      const bool is_comment = starts_comment({at_, std::min<std::size_t>(end_ - at_, 16)});
      do {
        skip_padding();
        if (*at_ != '"' || is_comment || !take_quoted()) take_plain();
        if (static_cast<std::size_t>(at_ - start) > limits::line_bytes)
          fail("line {}: it is longer than the limit of {} MiB; put one value on each line", line_,
               limits::line_bytes / limits::mebibyte);
      } while (take_delimiter());
    }
  }

 private:
  bool ends_cell(const char* at) const {
    return at == end_ || *at == '\n' || *at == delimiter_ || (delimiter_ == ' ' && *at == '\t');
  }
  void skip_padding() {
    while (*at_ == ' ' || (*at_ == '\t' && delimiter_ != '\t')) ++at_;
  }

  bool take_delimiter() {
    if (delimiter_ == ' ') skip_padding();
    if (at_ == end_ || *at_ == '\n') return false;
    if (delimiter_ != ' ') ++at_;
    return true;
  }

  void take_plain() {
    const char* const start = at_;
    while (!ends_cell(at_)) ++at_;
    grid_.add_part({start, at_});
  }

  // False if the quotes do not enclose the whole cell, and so are part of it.
  bool take_quoted() {
    char* close = at_ + 1;
    for (; (close = std::find(close, end_, '"')) != end_ && close[1] == '"';) close += 2;
    if (close == end_) fail("line {}: a quotation mark is never closed; close or remove it", line_);
    char* after = close + 1;
    while (delimiter_ != ' ' && *after == ' ') ++after;
    if (!ends_cell(after)) return false;
    line_ += static_cast<std::size_t>(std::count(at_, close, '\n'));
    char* out = at_;
    for (const char* in = at_ + 1; in < close; in += *in == '"' ? 2 : 1) *out++ = *in;
    grid_.add_part({at_, out});
    at_ = after;
    return true;
  }

  Grid& grid_;
  char* at_;
  char* end_;
  char delimiter_;
  std::size_t line_ = 1;
};

}  // namespace

Grid split_delimited(std::string text, char delimiter) {
  // Excel's hint is no row. The line stays, so that the others keep their numbers.
  if (text.starts_with("sep=") || text.starts_with("\"sep=")) text.erase(0, text.find('\n'));
  const auto ends = std::count_if(text.begin(), text.end(),
                                  [&](char c) { return c == '\n' || (c == delimiter && c != ' '); });
  Grid grid(delimiter, std::move(text));
  grid.expect_cells(static_cast<std::size_t>(ends) + 1);
  Splitter(grid).split();
  return grid;
}

}  // namespace kardia
