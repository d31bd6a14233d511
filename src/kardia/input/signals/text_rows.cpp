#include "kardia/input/signals/text_rows.hpp"

#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/sheets/sheet.hpp"

namespace kardia {
namespace {

class RowStream : public ValueStream {
 public:
  RowStream(const RowLayout& layout, std::size_t column, std::size_t rows)
      : layout_(layout), column_(column), left_(rows), lines_(layout.file) {}

  std::span<const double> next() override {
    values_.clear();
    while (left_ > 0 && values_.size() < 4096) {
      const auto line = lines_.next();
      if (!line) break;
      if (lines_.line_number() <= layout_.skipped_lines || !layout_.holds_sample(*line)) continue;
      const std::string_view cell = layout_.cell(*line, column_);
      const auto value = layout_.number(cell);
      if (!value && !lines_.is_unfinished())
        fail("line {}: {} is not a number; correct it, or write NaN for a missing sample",
             lines_.line_number(), quote(as_utf8(cell)));
      values_.push_back(value.value_or(no_value));
      --left_;
    }
    return values_;
  }

 private:
  RowLayout layout_;
  std::size_t column_, left_;
  LineStream lines_;
  Numbers values_;
};

}  // namespace

std::string_view RowLayout::cell(std::string_view line, std::size_t column) const {
  const auto end_of_cell = [&] {
    return std::min(delimiter == ' ' ? line.find_first_of(" \t") : line.find(delimiter), line.size());
  };
  if (delimiter == ' ') line = trim(line);
  for (; column > 0 && !line.empty(); --column) {
    line.remove_prefix(std::min(end_of_cell() + 1, line.size()));
    if (delimiter == ' ') line = trim(line);
  }
  const std::string_view found = trim(line.substr(0, end_of_cell()));
  return found.size() > 1 && found.front() == '"' && found.back() == '"' ? found.substr(1, found.size() - 2)
                                                                         : found;
}

std::optional<double> RowLayout::number(std::string_view cell) const {
  if (const auto value = parse_number(cell)) return value;
  if (is_missing_cell(cell)) return no_value;
  return has_decimal_comma ? parse_number(replace_all(cell, ",", ".")) : std::nullopt;
}

bool RowLayout::holds_sample(std::string_view line) const {
  if (line.empty()) return delimiter == '\n' && !skips_words;
  if (is_digit(line.front())) return true;
  return !starts_comment(line) && !trim(line).empty() &&
         !(skips_words && is_letter(line.front()) && !line.starts_with("NaN"));
}

RandomBytes narrow_text(const SignalSource& source) {
  return is_wide_text(source.head) ? RandomBytes(decode_text(source.unpacked_file().whole())) : source.file;
}

Strings head_lines(const SignalSource& source, std::size_t bytes) {
  if (!looks_like_text(source.head)) return {};
  std::string head =
      (is_wide_text(source.head) ? narrow_text(source).read(0, bytes) : source.head).substr(0, bytes);
  if (head.size() == bytes) head.resize(head.find_last_of("\r\n") + 1);
  return split(decode_text(std::move(head)), '\n');
}

RowClock::RowClock(std::span<const double> first_times_s) {
  // Times may be rounded, or be those of packets, so the step is taken over several rows.
  const std::size_t reach = std::max<std::size_t>(1, first_times_s.size() / 4);
  Numbers steps;
  for (std::size_t i = reach; i < first_times_s.size(); ++i)
    steps.push_back((first_times_s[i] - first_times_s[i - reach]) / real(reach));
  std::erase_if(steps, [](double step) { return !std::isfinite(step); });
  step_s_ = median(std::move(steps));
  if (!(step_s_ > 0))
    fail(
        "its times do not rise from row to row; correct them, or take that column out and set "
        "signal.rate_hz");
  Numbers errors = differences(first_times_s);
  for (double& error : errors) error = std::isfinite(error) ? std::abs(error - step_s_) : 0;
  std::sort(errors.begin(), errors.end());
  // A jitter that most rows show is no pause. Rows that share a packet's time may wait long for the next.
  const bool has_packets = quantile_of_sorted(errors, 0.5) > 0.9 * step_s_;
  slack_s_ = step_s_ / 2 + 4 * (has_packets ? errors.back() : quantile_of_sorted(errors, 0.9));
}

void RowClock::add(double time_s, std::size_t line) {
  if (!std::isfinite(time_s) && rows_ == 0)
    fail("line {}: its first row has no time; write one, or take that row out", line);
  if (!std::isfinite(time_s)) time_s = previous_s_ + step_s_;
  if (rows_ == 0) first_s_ = time_s;
  if (rows_ > 0 && time_s < previous_s_ - slack_s_)
    fail("line {}: its time goes backwards; put the rows in order, or give each recording a file of its own",
         line);
  if (rows_ == 0 || time_s > previous_s_ + step_s_ + slack_s_) {
    close_segment(segments_);
    if (segments_.size() == limits::markers)
      fail("its times are too uneven for a sampled signal; take that column out and set signal.rate_hz");
    segments_.push_back({.first_sample = rows_, .start_s = time_s - first_s_, .rate_hz = 1 / step_s_});
  }
  previous_s_ = time_s;
  ++rows_;
}

void RowClock::close_segment(std::vector<Segment>& segments) const {
  if (segments.empty()) return;
  const double span_s = previous_s_ - first_s_ - segments.back().start_s;
  if (span_s > 10 * slack_s_)
    segments.back().rate_hz = real(rows_ - 1 - segments.back().first_sample) / span_s;
  // The rounding of the last time must not make 250 Hz into 249.9999.
  const double whole_hz = std::round(segments.back().rate_hz);
  if (std::abs(whole_hz / segments.back().rate_hz - 1) * span_s <
      std::min(slack_s_ - step_s_ / 2, 1e-3) + 1e-9)
    segments.back().rate_hz = whole_hz;
}

std::vector<Segment> RowClock::segments() const {
  std::vector<Segment> all = segments_;
  close_segment(all);
  return all;
}

std::size_t scan_rows(const RowLayout& layout, Strings& notes,
                      const std::function<void(std::string_view, std::size_t)>& visit) {
  LineStream lines(layout.file);
  std::size_t rows = 0;
  std::size_t filled_rows = 0;
  std::ptrdiff_t first_cells = 0;
  while (const auto line = lines.next()) {
    if (lines.line_number() <= layout.skipped_lines || !layout.holds_sample(*line)) continue;
    if (rows == 0) first_cells = std::count(line->begin(), line->end(), layout.delimiter);
    if (lines.is_unfinished() &&
        (lines.is_cut_short() || (layout.delimiter != ' ' &&
                                  std::count(line->begin(), line->end(), layout.delimiter) < first_cells))) {
      notes.push_back(fmt::format("it was cut short in line {}, as by a crash, and was read up to there",
                                  lines.line_number()));
      break;
    }
    if (visit) visit(*line, lines.line_number());
    ++rows;
    if (!line->empty()) filled_rows = rows;
  }
  return filled_rows;
}

Channel row_channel(std::string name, const RowLayout& layout, std::size_t column, std::size_t rows,
                    const std::vector<Segment>& segments) {
  Channel channel{.name = std::move(name), .samples = rows, .segments = segments, .open = [=] {
                    return std::make_unique<RowStream>(layout, column, rows);
                  }};
  // The longest segment knows the rate best.
  std::size_t longest = 0;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const std::size_t length =
        (i + 1 < segments.size() ? segments[i + 1].first_sample : rows) - segments[i].first_sample;
    if (length >= longest) std::tie(longest, channel.rate_hz) = std::pair(length, segments[i].rate_hz);
  }
  return channel;
}

}  // namespace kardia
