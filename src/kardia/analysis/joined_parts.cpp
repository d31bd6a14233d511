#include "kardia/analysis/joined_parts.hpp"

#include "kardia/model/measure.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

// A name gives its start to the second, and a device may keep a beat from before it.
constexpr double most_overlap_s = 2;

std::optional<double> seconds_between(const StartTime& first, const StartTime& later) {
  if (first.unix_s && later.unix_s) return *later.unix_s - *first.unix_s;
  if (!first.clock_s || !later.clock_s) return std::nullopt;
  const double by_clock_s = *later.clock_s - *first.clock_s;
  if (first.day && later.day) return (*later.day - *first.day) * day_s + by_clock_s;
  return by_clock_s < 0 ? by_clock_s + day_s : by_clock_s;
}

void append_beats(Beats& whole, const Beats& part, double shift_s) {
  if (!whole.classes.empty() || !part.classes.empty()) {
    whole.classes.resize(whole.beat_s.size());
    whole.classes.insert(whole.classes.end(), part.classes.begin(), part.classes.end());
    whole.classes.resize(whole.beat_s.size() + part.beat_s.size());
  }
  whole.append_gap(std::max(whole.beat_s.back(), part.beat_s.front() + shift_s));
  for (std::size_t i = 0; i < part.size(); ++i)
    whole.append(part.beat_s[i + 1] + shift_s, part.length_ms[i], part.status[i]);
}

void append_findings(SignalFindings& whole, const SignalFindings& part, double share_of_part,
                     double shift_s) {
  whole.unusable_share = std::lerp(whole.unusable_share, part.unusable_share, share_of_part);
  if (!whole.breaths || !part.breaths) return;
  for (const Breath& breath : *part.breaths)
    whole.breaths->push_back({breath.inhale_s + shift_s, breath.exhale_s + shift_s});
}

}  // namespace

double append_part(Recording& whole, const Recording& part) {
  if (whole.beats.are_rates != part.beats.are_rates || (whole.kind == "ppg") != (part.kind == "ppg"))
    fail("it holds another kind of signal than the part before it; tell the two apart with a factor");
  const double end_s = whole.beats.beat_s.back();
  const double closest_s = end_s - part.beats.beat_s.front();
  const auto by_starts_s = seconds_between(whole.clock.start, part.clock.start);
  if (by_starts_s && *by_starts_s < closest_s - most_overlap_s)
    fail(
        "it starts {:.1f} s before the part before it ends; correct their starts, or leave one out with "
        "subjects.ignore",
        closest_s - *by_starts_s);
  if (!by_starts_s) {
    whole.notes.push_back(
        fmt::format("its parts state no starts, so the time lost at {:.1f} s is unknown, and later events "
                    "may be misaligned",
                    end_s));
    whole.clock.untimed_from_s = whole.clock.untimed_from_s.value_or(end_s);
  }
  whole.clock.uncounted_from_s = whole.clock.uncounted_from_s.value_or(end_s);
  const double shift_s = std::max(by_starts_s.value_or(closest_s), closest_s);
  if (whole.signal && part.signal)
    append_findings(*whole.signal, *part.signal,
                    part.beats.duration_s() / (whole.beats.duration_s() + part.beats.duration_s()), shift_s);
  append_beats(whole.beats, part.beats, shift_s);
  for (std::size_t i = 0; i < whole.kept.columns.size(); ++i) {
    std::vector<double>& values = whole.kept.columns[i].second;
    values.push_back(no_value);
    values.insert(values.end(), part.kept.columns[i].second.begin(), part.kept.columns[i].second.end());
    whole.kept.beat_s = whole.beats.beat_s;
  }
  for (const std::string& note : part.notes) add_unique(whole.notes, note);
  return shift_s;
}

}  // namespace kardia
