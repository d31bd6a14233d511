#include "kardia/epochs/slices.hpp"

#include <cmath>

#include "kardia/numeric/summary.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

std::pair<std::size_t, std::size_t> inside(NumberSpan onset_s, NumberSpan end_s, const TimeSpan& span) {
  const double margin_s = span.includes_edges ? -time_slack_s : time_slack_s;
  const auto first =
      std::lower_bound(onset_s.begin(), onset_s.end(), span.start_s + margin_s) - onset_s.begin();
  const auto last = std::upper_bound(end_s.begin(), end_s.end(), span.end_s - margin_s) - end_s.begin();
  return {first, std::max(first, last)};
}

std::size_t window_count(double available, double length, double step) {
  const double count = std::max(0.0, std::floor((available - length) / step + 1e-9) + 1);
  if (count > real(limits::windows))
    fail("the epoch holds {} windows, past the limit of {}; lengthen the step in \"windows\"", count,
         limits::windows);
  return static_cast<std::size_t>(count);
}

}  // namespace

Slicer::Slicer(const Beats& beats, ArtifactAction action) : beats_(beats) {
  if (beats.size() == 0 || beats.count(Status::kept) < beats.size()) {
    copied_ = usable_series(beats, action);
    series_ = copied_.view(0, copied_.size(), 0, 0);
    return;
  }
  copied_.adjacent.assign(beats.size(), 1);
  copied_.adjacent.front() = 0;
  const NumberSpan beat_s = beats.beat_s;
  series_ = {.onset_s = beat_s.first(beats.size()),
             .end_s = beat_s.subspan(1),
             .length_ms = beats.length_ms,
             .adjacent = copied_.adjacent};
}

std::pair<std::size_t, std::size_t> Slicer::intervals_in(const TimeSpan& span) const {
  const NumberSpan beat_s = beats_.beat_s;
  return inside(beat_s.first(beats_.size()), beat_s.subspan(1), span);
}

Slice Slicer::joined_slice(const TimeSpan& span) const {
  Slice whole;
  auto joined = std::make_shared<Series>();
  const auto append = [](auto& to, const auto& from) { to.insert(to.end(), from.begin(), from.end()); };
  for (const TimeSpan& part : span.parts) {
    const Slice own = slice(part);
    whole.kept += own.kept;
    whole.rejected += own.rejected;
    whole.kept_s += own.kept_s;
    whole.span_s += own.span_s;
    const std::size_t first = joined->size();
    append(joined->onset_s, own.series.onset_s);
    append(joined->end_s, own.series.end_s);
    append(joined->length_ms, own.series.length_ms);
    append(joined->adjacent, own.series.adjacent);
    if (first < joined->size()) joined->adjacent[first] = 0;
  }
  const double start_s = std::max(span.start_s, beats_.beat_s.front());
  whole.series =
      joined->view(0, joined->size(), start_s, std::max(start_s, std::min(span.end_s, beats_.beat_s.back())));
  whole.joined = std::move(joined);
  return whole;
}

// A rate counts for the time that it shares with the span.
Slice Slicer::slice_of_rates(const TimeSpan& span) const {
  const std::vector<double>& time_s = beats_.beat_s;
  Slice whole;
  double cycles = 0;
  for (const TimeSpan& part : parts_of(span)) {
    whole.span_s += part.end_s - part.start_s;
    auto i = static_cast<std::size_t>(std::upper_bound(time_s.begin() + 1, time_s.end(), part.start_s) -
                                      time_s.begin() - 1);
    for (; i < beats_.size() && time_s[i] < part.end_s; ++i) {
      if (beats_.status[i] != Status::kept) continue;
      const double shared_s = std::min(part.end_s, time_s[i + 1]) - std::max(part.start_s, time_s[i]);
      ++whole.kept;
      whole.kept_s += shared_s;
      cycles += 1000 * shared_s / beats_.length_ms[i];
    }
  }
  whole.mean_rate_bpm = 60 * cycles / whole.kept_s;
  return whole;
}

Slice Slicer::slice(const TimeSpan& span) const {
  if (beats_.are_rates) return slice_of_rates(span);
  if (!span.parts.empty()) return joined_slice(span);
  const NumberSpan beat_s = beats_.beat_s;
  const auto [first, last] = inside(series_.onset_s, series_.end_s, span);
  const double start_s = std::max(span.start_s, beat_s.front());
  Slice result{.series = first < last ? series_.part(first, last - first) : SeriesView{}};
  result.series.start_s = start_s;
  result.series.stop_s = std::max(start_s, std::min(span.end_s, beat_s.back()));
  // A recording starts with a beat, which may come up to an interval after an epoch's nominal start.
  if (first < last && start_s - span.start_s < series_.length_ms[first] / 500)
    result.series.start_s = span.start_s;
  result.span_s = span.end_s - span.start_s;
  const auto [from, to] = intervals_in(span);
  for_each_run(beats_.status, from, to, [&](Status status, std::size_t begin, std::size_t end) {
    (status == Status::kept ? result.kept : result.rejected) += end - begin;
    if (status == Status::kept) result.kept_s += beat_s[end] - beat_s[begin];
  });
  return result;
}

std::vector<TimeSpan> Slicer::windows(const TimeSpan& epoch, const WindowSettings& settings) const {
  std::vector<TimeSpan> spans;
  for (const TimeSpan& part : epoch.parts)
    for (TimeSpan& window : windows(part, settings)) spans.push_back(std::move(window));
  if (!epoch.parts.empty()) return spans;
  if (settings.length_s) {
    const double step_s = settings.step_s.value_or(*settings.length_s);
    spans.resize(window_count(std::min(epoch.end_s, beats_.beat_s.back()) - epoch.start_s, *settings.length_s,
                              step_s));
    for (std::size_t i = 0; i < spans.size(); ++i)
      spans[i] = {epoch.start_s + real(i) * step_s, epoch.start_s + real(i) * step_s + *settings.length_s};
    return spans;
  }
  const SeriesView series = slice(epoch).series;
  const std::size_t length = *settings.length_beats;
  const std::size_t step = settings.step_beats.value_or(length);
  spans.resize(window_count(real(series.size()), real(length), real(step)));
  for (std::size_t i = 0; i < spans.size(); ++i)
    spans[i] = {.start_s = series.onset_s[i * step],
                .end_s = series.end_s[i * step + length - 1],
                .includes_edges = true};
  return spans;
}

}  // namespace kardia
