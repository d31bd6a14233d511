#include "kardia/input/beats/series.hpp"

#include <cmath>

#include "kardia/numeric/vectorised.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

void reserve_beats(Beats& beats, std::size_t count) {
  beats.beat_s.reserve(count + 1);
  beats.length_ms.reserve(count);
  beats.status.reserve(count);
}

// The 1,024ths of a ms add up exactly, and what remains of each interval is too small for its rounding to
// show. So the times do not drift, however long the recording is.
Numbers beat_times_s(NumberSpan length_ms) {
  Numbers times(length_ms.size() + 1);
  double coarse_ms = 0;
  double fine_ms = 0;
  for (std::size_t i = 0; i < length_ms.size(); ++i) {
    const double coarse = length_ms[i] + 0x1p42 - 0x1p42;
    coarse_ms += coarse;
    fine_ms += length_ms[i] - coarse;
    times[i + 1] = (coarse_ms + fine_ms) / 1000;
  }
  return times;
}

}  // namespace

void check_beat_count(std::size_t count) {
  if (count > limits::beats) fail("it has more than the limit of {} beats; split it", limits::beats);
}

void refuse_second_start(const BeatColumn& column, NumberSpan times, std::size_t row) {
  if (row < 20 || row + 1 >= times.size()) return;
  // The next row tells it from one mistyped time.
  if (std::max(times[row], times[row + 1]) - times[0] < (times[row - 1] - times[0]) / 4)
    throw TimeStartsAgain(
        fmt::format("{}: the time goes backwards to its start, as if a second recording followed; give each "
                    "recording a file of its own",
                    column.place(row)),
        row);
}

void lay_out_intervals(BeatColumn column, Recording& recording) {
  Beats& beats = recording.beats;
  beats.length_ms = std::move(column.values);
  // A leading 0 stands for the first beat itself.
  const std::size_t skipped = beats.length_ms.front() == 0 ? 1 : 0;
  if (skipped > 0) beats.length_ms.erase(beats.length_ms.begin());
  beats.status.assign(beats.size(), Status::kept);
  const std::span<double> lengths = beats.length_ms;
  const bool has_gaps = count_where(lengths.size(), [=](std::size_t i) { return !(lengths[i] > 0); }) > 0;
  std::optional<std::size_t> first_gap;
  for (std::size_t i = 0; has_gaps && i < lengths.size(); ++i) {
    if (lengths[i] > 0) continue;
    lengths[i] = 0;
    beats.status[i] = Status::gap;
    first_gap = first_gap.value_or(i + skipped);
  }
  beats.beat_s = beat_times_s(lengths);
  if (first_gap) {
    recording.notes.push_back(
        fmt::format("{} empty, missing or zero value(s), the first at {}, are gaps; the time lost is "
                    "unknown, so later events may be misaligned; to reject a stretch, keep its values and "
                    "use subjects.edits",
                    beats.count(Status::gap), column.place(*first_gap)));
  }
}

void lay_out_times(const BeatColumn& column, Recording& recording) {
  Beats& beats = recording.beats;
  beats.beat_s.clear();
  reserve_beats(beats, column.values.size());
  for (std::size_t i = 0; i < column.values.size(); ++i) {
    const double time_s = column.values[i];
    if (std::isnan(time_s)) continue;
    if (!beats.beat_s.empty() && time_s < beats.beat_s.back()) refuse_second_start(column, column.values, i);
    if (beats.beat_s.empty())
      beats.beat_s.push_back(time_s);
    else if (time_s <= beats.beat_s.back())
      fail("{}: the beat time {} after {}; correct it, or set beats.kind if these are intervals",
           column.place(i), time_s < beats.beat_s.back() ? "goes backwards" : "repeats",
           format_number(beats.beat_s.back()));
    else if (std::isnan(column.values[i - 1]))
      beats.append_gap(time_s);
    else
      beats.append(time_s, (time_s - beats.beat_s.back()) * 1000);
  }
}

Recording beats_from_column(BeatColumn column, const BeatSettings& settings) {
  Recording recording;
  if (settle_kind_and_unit(column, settings, recording) == BeatKind::times)
    lay_out_times(column, recording);
  else
    lay_out_intervals(std::move(column), recording);
  return recording;
}

bool is_beat_label(std::string_view label) {
  return label.size() == 1 &&
         std::string_view("NLRaVFJASEj/QB?!enfr").find(label.front()) != std::string_view::npos;
}

BeatClass class_of_label(std::string_view label) {
  if (label == "N") return BeatClass::normal;
  return label == "V" || label == "r" ? BeatClass::ventricular : BeatClass::other;
}

void apply_labels(std::vector<BeatClass> classes, Beats& beats) {
  for (std::size_t i = 0; i < beats.size(); ++i) {
    if (beats.status[i] == Status::kept &&
        (classes[i] != BeatClass::normal || classes[i + 1] != BeatClass::normal))
      beats.status[i] = Status::abnormal_label;
  }
  beats.classes = std::move(classes);
}

}  // namespace kardia
