#include "kardia/input/signals/mat_exports.hpp"

#include <cmath>
#include "kardia/model/measure.hpp"

namespace kardia {
namespace {

class Exported {
 public:
  explicit Exported(const std::vector<MatArray>& arrays) : arrays_(arrays) {}

  // Empty if there is none.
  const MatArray& operator[](std::string_view name) const {
    static const MatArray none;
    const auto found = std::find_if(arrays_.begin(), arrays_.end(),
                                    [&](const MatArray& array) { return array.name == name; });
    return found == arrays_.end() ? none : *found;
  }
  double number(std::string_view name, std::size_t index, double otherwise = no_value) const {
    return index < (*this)[name].numbers.size() ? (*this)[name].numbers[index] : otherwise;
  }
  // Counted from 1, as the file's own references are.
  std::string text(std::string_view name, double position) const {
    const Strings& texts = (*this)[name].texts;
    return position >= 1 && position <= real(texts.size())
               ? std::string(trim(texts[static_cast<std::size_t>(position) - 1]))
               : "";
  }

 private:
  const std::vector<MatArray>& arrays_;
};

RawRecording read_acq_export(const Exported& file) {
  const std::string unit = file.text("isi_units", 1);
  if (!is_one_of(unit, {"ms", "s", "sec", "seconds"}))
    fail("its sampling interval is in {}, which is not known", quote(unit));
  RawRecording raw{.format = "acqknowledge_mat"};
  add_matrix_channels(file["data"], file["labels"].texts, (unit == "ms" ? 1000 : 1) / file.number("isi", 0),
                      raw);
  for (std::size_t c = 0; c < raw.channels.size(); ++c) {
    raw.channels[c].name = std::string(trim(raw.channels[c].name));
    raw.channels[c].unit = file.text("units", real(c + 1));
  }
  return raw;
}

// Each matrix has a row for each channel and a column for each block. `data` holds them all, end to end.
Channel labchart_export_channel(const Exported& file, std::size_t channel, const Numbers& block_starts_s) {
  const Numbers& data = file["data"].numbers;
  Numbers values;
  std::vector<Segment> segments;
  std::string unit;
  for (std::size_t block = 0; block < block_starts_s.size(); ++block) {
    const std::size_t cell = block * file["datastart"].rows + channel;
    const double first = file.number("datastart", cell);
    const double last = file.number("dataend", cell);
    if (first < 0) continue;  // it was off in this block
    if (!(first >= 1 && last >= first && last <= real(data.size()) &&
          real(values.size()) + last - first < real(data.size())))
      fail("its datastart and dataend point outside its data; export it again");
    segments.push_back({values.size(), block_starts_s[block], file.number("samplerate", cell)});
    if (segments.back().rate_hz != segments.front().rate_hz)
      fail("its blocks have different rates; export those of each rate to a file of their own");
    for (auto i = static_cast<std::size_t>(first) - 1; i < static_cast<std::size_t>(last); ++i)
      values.push_back((data[i] + file.number("scaleoffset", cell, 0)) * file.number("scaleunits", cell, 1));
    unit = file.text("unittext", file.number("unittextmap", cell));
  }
  Channel read = stored_channel(file.text("titles", real(channel + 1)),
                                segments.empty() ? 0 : segments.front().rate_hz, std::move(values));
  read.unit = unit;
  read.segments = std::move(segments);
  return read;
}

RawRecording read_labchart_export(const Exported& file) {
  constexpr double matlab_1970 = 719529;
  const MatArray& starts = file["datastart"];
  if (starts.rows > limits::channels) fail("it has more than the limit of {} channels", limits::channels);
  RawRecording raw{.format = "labchart_mat", .clock = {.can_pause = true}};
  const double first_day = file.number("blocktimes", 0);
  if (first_day > matlab_1970 && first_day < 1e6)
    raw.clock.start = shifted({.clock_s = 0, .day = 0}, (first_day - matlab_1970) * day_s);
  Numbers block_starts_s;
  double end_s = 0;
  for (std::size_t block = 0; block < starts.columns(); ++block) {
    block_starts_s.push_back(std::fmax(end_s, (file.number("blocktimes", block) - first_day) * day_s));
    for (std::size_t cell = block * starts.rows; cell < (block + 1) * starts.rows; ++cell)
      if (starts.numbers[cell] > 0)
        end_s = std::fmax(end_s,
                          block_starts_s.back() + (file.number("dataend", cell) - starts.numbers[cell] + 1) /
                                                      file.number("samplerate", cell));
  }
  double samples = 0;
  for (std::size_t c = 0; c < starts.rows; ++c) {
    samples += real(raw.channels.emplace_back(labchart_export_channel(file, c, block_starts_s)).samples);
    if (samples > real(file["data"].numbers.size()))
      fail("its channels overlap in its data; export it again");
  }
  // A comment has a channel, a block, a tick, a type and the number of its text.
  const std::size_t comments = file["com"].columns() == 5 ? file["com"].rows : 0;
  for (std::size_t i = 0; i < comments; ++i) {
    const double block = file.number("com", comments + i);
    if (!(block >= 1 && block <= real(block_starts_s.size())))
      fail("its comment {} is in no block; export it again", i + 1);
    const auto index = static_cast<std::size_t>(block) - 1;
    raw.add_marker({.onset_s = block_starts_s[index] +
                               file.number("com", 2 * comments + i) / file.number("tickrate", index),
                    .code = file.text("comtext", file.number("com", 4 * comments + i))});
  }
  return raw;
}

}  // namespace

void add_matrix_channels(const MatArray& matrix, const Strings& names, double rate_hz, RawRecording& raw) {
  const bool is_tall = matrix.rows >= matrix.columns();
  const std::size_t samples = std::max(matrix.rows, matrix.columns());
  const std::size_t count = matrix.numbers.size() / samples;
  for (std::size_t c = 0; c < count; ++c) {
    Numbers values(samples);
    for (std::size_t i = 0; i < samples; ++i)
      values[i] = matrix.numbers[is_tall ? c * samples + i : i * count + c];
    const std::string own = count == 1 ? matrix.name : fmt::format("{} {}", matrix.name, c + 1);
    raw.channels.push_back(
        stored_channel(names.size() == count ? names[c] : own, rate_hz, std::move(values)));
  }
}

std::optional<RawRecording> read_mat_export(const std::vector<MatArray>& arrays) {
  const Exported file(arrays);
  if (file["data"].numbers.empty()) return std::nullopt;
  if (!file["isi"].numbers.empty()) return read_acq_export(file);
  if (!file["datastart"].numbers.empty() && !file["dataend"].numbers.empty())
    return read_labchart_export(file);
  return std::nullopt;
}

}  // namespace kardia
