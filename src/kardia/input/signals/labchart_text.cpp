// LabChart's text export. Each block has a header of its own, and comments follow a row's values.
#include <cmath>
#include <map>
#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/text_rows.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

Strings labchart_cells(std::string_view line) {
  Strings cells = split(as_utf8(line), '\t');
  for (std::string& cell : cells) cell = std::string(trim(cell));
  return cells;
}

// Such as "0.001 s" or "1 ms".
double labchart_interval_s(const Strings& cells, const RowLayout& layout) {
  const Strings words = split(cells.size() > 1 ? cells[1] : "", ' ');
  const std::map<std::string, double> seconds{
      {"s", 1}, {"ms", 1e-3}, {"µs", 1e-6}, {"us", 1e-6}, {"min", 60}};
  const double interval_s = words.size() == 2 && seconds.contains(words[1])
                                ? layout.number(words[0]).value_or(0) * seconds.at(words[1])
                                : 0;
  if (!(interval_s > 0))
    fail("one of its blocks gives no time after Interval=; export it again with its block headers");
  return interval_s;
}

class LabChartReader {
 public:
  explicit LabChartReader(const SignalSource& source)
      : layout_{.file = narrow_text(source), .has_decimal_comma = true, .skips_words = true} {}

  RawRecording read() {
    LineStream lines(layout_.file);
    while (auto line = lines.next()) {
      if (lines.line_number() == 1) {
        layout_.skipped_lines = 1;
        *line = line->substr(std::min(line->find("Interval="), line->size()));  // past a byte-order mark
      }
      if (!layout_.holds_sample(*line))
        read_header_line(labchart_cells(*line));
      else if (lines.is_unfinished() && std::count(line->begin(), line->end(), '\t') + 1 <
                                            std::ssize(titles_) + std::ptrdiff_t(first_column_))
        raw_.notes.push_back(cut_short_note(clock_.time_at(real(rows_)), 0));
      else
        read_row(*line);
    }
    if (rows_ == 0) fail("it has LabChart's header and no samples");
    units_.resize(titles_.size());
    for (std::size_t c = 0; c < titles_.size(); ++c)
      raw_.channels.emplace_back(row_channel(titles_[c], layout_, first_column_ + c, rows_, clock_.segments))
          .unit = units_[c] == "*" ? "" : units_[c];
    return std::move(raw_);
  }

 private:
  void read_header_line(const Strings& cells) {
    const Strings values(cells.begin() + 1, cells.end());
    if (cells[0] == "Interval=") {
      const double rate_hz = 1 / labchart_interval_s(cells, layout_);
      if (rows_ > 0 && rate_hz != clock_.rate_hz)
        fail("its blocks have different rates; export those of each rate to a file of their own");
      clock_.rate_hz = rate_hz;
      starts_block_ = true;
      block_day_.reset();
    } else if (cells[0] == "ChannelTitle=") {
      if (rows_ > 0 && values != titles_)
        fail("its blocks have different channels; export each block to a file of its own");
      if (values.size() > limits::channels)
        fail("it has more than the limit of {} channels", limits::channels);
      titles_ = values;
    } else if (cells[0] == "UnitName=") {
      units_ = values;
    } else if (cells[0] == "TimeFormat=") {
      counts_from_block_ = contains(values, "StartOfBlock");
    } else if (cells[0] == "ExcelDateTime=" && !values.empty()) {
      constexpr double excel_1970 = 25569;
      if (const double day = layout_.number(values[0]).value_or(0); day > 1 && day < 1e6)
        block_day_ = day - excel_1970;
    }
  }

  void start_block(std::string_view values) {
    const Strings cells = labchart_cells(values.substr(0, values.find_last_not_of('\t') + 1));
    if (titles_.empty()) fail("it does not name its channels; export it again with its block headers");
    // The columns of time and date are optional.
    if (rows_ == 0) first_column_ = cells.size() - std::min(cells.size(), titles_.size());
    const double first_s = first_column_ > 0 && counts_from_block_ ? layout_.number(cells[0]).value_or(0) : 0;
    const double into_block_s = std::abs(first_s) < limits::recording_s ? first_s : 0;
    const std::optional<double> start_s =
        block_day_ ? std::optional(*block_day_ * day_s + into_block_s) : std::nullopt;
    if (rows_ == 0) {
      zero_s_ = start_s;
      raw_.clock.origin_s = into_block_s;
      raw_.clock.can_pause = true;
      if (start_s) raw_.clock.start = shifted({.clock_s = 0, .day = 0}, *start_s);
    }
    if (clock_.segments.size() * titles_.size() > limits::markers)
      fail("it has more than the limit of {} pauses in all its channels", limits::markers);
    clock_.segments.push_back(
        {rows_, std::max(clock_.time_at(real(rows_)), start_s && zero_s_ ? *start_s - *zero_s_ : 0),
         clock_.rate_hz});
    starts_block_ = false;
  }

  // A comment starts with "#* " for all channels, or with "#2 " for one.
  void read_row(std::string_view line) {
    const std::size_t comments = line.find('#');
    if (starts_block_) start_block(line.substr(0, comments));
    const Strings parts =
        comments == std::string_view::npos ? Strings{} : split(as_utf8(line.substr(comments + 1)), '#');
    for (const std::string& part : parts) {
      const std::size_t text = part.find_first_not_of("*0123456789");
      if (&part == parts.data() || (text > 0 && text != std::string::npos && part[text] == ' '))
        raw_.add_marker(
            {.onset_s = clock_.time_at(real(rows_)), .code = part.substr(std::min(text, part.size()))});
      else
        raw_.markers.back().code += "#" + part;
    }
    for (std::size_t i = raw_.markers.size() - std::min(parts.size(), raw_.markers.size());
         i < raw_.markers.size(); ++i)
      raw_.markers[i].code = std::string(trim(raw_.markers[i].code));
    ++rows_;
  }

  RowLayout layout_;
  RawRecording raw_{.format = "labchart"};
  Channel clock_;
  Strings titles_, units_;
  std::optional<double> block_day_, zero_s_;
  std::size_t rows_ = 0, first_column_ = 0;
  bool starts_block_ = true, counts_from_block_ = false;
};

std::optional<RawRecording> read_labchart_text(const SignalSource& source,
                                               const SignalSettings& /*settings*/) {
  if (!text_start(source.head, 64).starts_with("Interval=")) return std::nullopt;
  return LabChartReader(source).read();
}

}  // namespace

SignalFormat labchart_text_format() { return {.name = "labchart", .read = read_labchart_text}; }

}  // namespace kardia
