#include "kardia/input/beats/series.hpp"

#include <cmath>

#include "kardia/core/error.hpp"
#include "kardia/core/limits.hpp"

namespace kardia {
namespace {

void reserve_beats(Beats& beats, std::size_t count) {
  beats.beat_s.reserve(count + 1);
  beats.length_ms.reserve(count);
  beats.status.reserve(count);
}

}  // namespace

void check_beat_count(std::size_t count) {
  if (count > limits::beats) fail("it has more than the limit of {} beats; split it", limits::beats);
}

void lay_out_intervals(const BeatColumn& column, Recording& recording) {
  Beats& beats = recording.beats;
  // A leading 0 stands for the first beat itself.
  const std::size_t skipped = column.values.front() == 0 ? 1 : 0;
  beats.length_ms.assign(column.values.begin() + static_cast<std::ptrdiff_t>(skipped), column.values.end());
  beats.status.assign(beats.size(), Status::kept);
  beats.beat_s.resize(beats.size() + 1);
  long double elapsed_ms = 0;
  std::optional<std::size_t> first_gap;
  for (std::size_t i = 0; i < beats.size(); ++i) {
    if (!(beats.length_ms[i] > 0)) {
      beats.length_ms[i] = 0;
      beats.status[i] = Status::gap;
      first_gap = first_gap.value_or(i + skipped);
    }
    elapsed_ms += beats.length_ms[i];
    beats.beat_s[i + 1] = static_cast<double>(elapsed_ms) / 1000;
  }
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
    lay_out_intervals(column, recording);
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
