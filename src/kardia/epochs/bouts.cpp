#include "kardia/epochs/bouts.hpp"

#include "kardia/model/measure.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

using Spans = std::vector<TimeSpan>;

// Onsets are rounded to samples, so stages that follow each other may miss by a little.
constexpr double touching_s = 0.02;

Spans merged(Spans spans) {
  std::sort(spans.begin(), spans.end(),
            [](const TimeSpan& a, const TimeSpan& b) { return a.start_s < b.start_s; });
  Spans bouts;
  for (const TimeSpan& span : spans) {
    if (bouts.empty() || span.start_s > bouts.back().end_s + touching_s)
      bouts.push_back(span);
    else
      bouts.back().end_s = std::max(bouts.back().end_s, span.end_s);
  }
  return bouts;
}

// `holes` are in order, and apart.
Spans without(const Spans& spans, const Spans& holes) {
  Spans left;
  for (TimeSpan span : spans) {
    for (const TimeSpan& hole : holes) {
      if (hole.end_s <= span.start_s || hole.start_s >= span.end_s) continue;
      if (hole.start_s > span.start_s) left.push_back({span.start_s, hole.start_s, span.includes_edges});
      span.start_s = hole.end_s;
    }
    if (span.end_s > span.start_s) left.push_back(span);
  }
  return left;
}

Spans segments_of(const Spans& bouts, double length_s) {
  Spans segments;
  for (const TimeSpan& bout : bouts) {
    const double count = std::floor((bout.end_s - bout.start_s + touching_s) / length_s);
    if (count + real(segments.size()) > real(limits::windows))
      fail("an epoch has more than the limit of {} segments; lengthen its segment_s", limits::windows);
    for (std::size_t i = 0; real(i) < count; ++i)
      segments.push_back({bout.start_s + real(i) * length_s, bout.start_s + real(i + 1) * length_s});
  }
  return segments;
}

Value limit_for(const RangeLimit& limit, double otherwise, const Named<double>& covariates) {
  if (limit.covariate.empty()) return limit.number.value_or(otherwise);
  for (const auto& [name, value] : covariates)
    if (name == limit.covariate && !std::isnan(value)) return value;
  return missing("this subject has no {}", limit.covariate);
}

// The runs of intervals inside `spans` whose own rows lie in the range.
Occurrences runs_in_range(const ValueRange& range, const Spans& spans, const EpochSources& sources) {
  const Value above = limit_for(range.above, std::numeric_limits<double>::lowest(), sources.covariates);
  const Value up_to = limit_for(range.up_to, std::numeric_limits<double>::max(), sources.covariates);
  if (!above.known() || !up_to.known()) return {.note = above.known() ? up_to.note : above.note};
  const std::vector<double>& beat_s = sources.recording.beats.beat_s;
  Occurrences found;
  for (const TimeSpan& span : spans) {
    bool follows = false;
    auto beat = std::lower_bound(beat_s.begin(), beat_s.end(), span.start_s - time_slack_s);
    for (; beat_s.end() - beat > 1 && beat[1] <= span.end_s + time_slack_s; ++beat) {
      const double value = sources.recording.kept.value_at(range.column, (beat[0] + beat[1]) / 2);
      const bool is_inside = value > above.number && value <= up_to.number;
      if (is_inside && !follows) found.spans.push_back({.start_s = beat[0], .includes_edges = true});
      if (is_inside) found.spans.back().end_s = beat[1];
      follows = is_inside;
    }
  }
  if (found.spans.empty())
    found.note = fmt::format("no interval has a value of {} in its range", range.column);
  return found;
}

// It takes all of them, so that a subject who lacks one is not compared on the others alone.
Occurrences union_of_epochs(const Strings& names, const EpochSources& sources) {
  Spans spans;
  for (const EpochSettings& other : sources.epochs) {
    if (!contains(names, other.name)) continue;
    const Occurrences found = locate_bouts(other, sources);
    if (found.spans.empty())
      return {.note = fmt::format("its part {} is missing: {}", quote(other.name), found.note)};
    for (const TimeSpan& span : found.spans)
      spans.insert(spans.end(), parts_of(span).begin(), parts_of(span).end());
  }
  return {.spans = merged(std::move(spans))};
}

void cut_out_events(const Strings& codes, const std::vector<Event>& events, Occurrences& found) {
  Spans holes;
  for (const Event& event : events_matching(events, codes)) {
    holes.push_back({event.onset_s, event.onset_s + event.duration_s.value_or(0)});
    if (!event.duration_s)
      found.note =
          fmt::format("event {} has no duration, so avoiding it only divides a bout", quote(event.code));
  }
  found.spans = without(found.spans, merged(std::move(holes)));
}

Occurrences shaped(const EpochSettings& epoch, const EpochSources& sources) {
  EpochSettings every = epoch;
  every.occurrence.reset();
  every.all_occurrences = true;
  Occurrences found = epoch.of.empty() ? locate_epoch(every, sources.recording, sources.events)
                                       : union_of_epochs(epoch.of, sources);
  if (epoch.merge) found.spans = merged(std::move(found.spans));
  if (found.spans.size() > 1 && epoch.of.empty() && !epoch.occurrence && !epoch.all_occurrences &&
      !epoch.is_joined())
    return {.note = fmt::format("it occurs {} times; set the epoch's occurrence to a number or to \"all\"",
                                found.spans.size())};
  if (epoch.range && !found.spans.empty()) found = runs_in_range(*epoch.range, found.spans, sources);
  if (found.spans.empty()) return found;
  cut_out_events(epoch.avoid, sources.events, found);
  std::erase_if(found.spans, [&](const TimeSpan& bout) {
    return bout.end_s - bout.start_s < epoch.min_s.value_or(0) - touching_s;
  });
  if (epoch.segment_s) found.spans = segments_of(found.spans, *epoch.segment_s);
  if (found.spans.empty()) return {.note = "none of its bouts is long enough"};
  if (epoch.occurrence > found.spans.size())
    return {.note = fmt::format("occurrence {} was asked for, and it has {}", *epoch.occurrence,
                                found.spans.size())};
  if (epoch.occurrence) found.spans = {found.spans[*epoch.occurrence - 1]};
  return found;
}

}  // namespace

Occurrences locate_bouts(const EpochSettings& epoch, const EpochSources& sources) {
  if (!epoch.is_shaped() && !epoch.is_joined()) return locate_epoch(epoch, sources.recording, sources.events);
  Occurrences found = shaped(epoch, sources);
  if (!epoch.is_joined() || found.spans.size() < 2) return found;
  // An interval in two occurrences counts once.
  Spans parts = merged(std::move(found.spans));
  found.spans = {{.start_s = parts.front().start_s, .end_s = parts.back().end_s, .parts = std::move(parts)}};
  return found;
}

}  // namespace kardia
