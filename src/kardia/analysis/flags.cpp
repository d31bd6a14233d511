#include "kardia/analysis/flags.hpp"

#include "kardia/analysis/flag_places.hpp"

namespace kardia {
namespace {

using Ranges = IntervalRanges;

// About as many as a tachogram shows one by one.
constexpr std::size_t place_intervals = 120;

struct Tally {
  double kept = 0, labelled = 0, outside = 0, irregular = 0, edited = 0;
  double kept_s = 0, all_s = 0;

  double rejected() const { return labelled + outside + irregular + edited; }
  double all() const { return kept + rejected(); }
};

Tally tally(const Beats& beats, const Ranges& ranges) {
  std::array<double, 6> counts{};
  Tally found;
  for (const auto& [first, last] : ranges) {
    for_each_run(beats.status, first, last, [&](Status status, std::size_t from, std::size_t to) {
      counts.at(static_cast<std::size_t>(status)) += real(to - from);
      const double seconds =
          mean(NumberSpan(beats.length_ms).subspan(from, to - from)) * real(to - from) / 1000;
      found.kept_s += status == Status::kept ? seconds : 0;
      found.all_s += status != Status::gap ? seconds : 0;
    });
  }
  const auto count = [&](Status status) { return counts.at(static_cast<std::size_t>(status)); };
  std::tie(found.kept, found.labelled, found.outside, found.irregular) =
      std::tuple(count(Status::kept), count(Status::abnormal_label), count(Status::outside_limits),
                 count(Status::irregular));
  found.edited = count(Status::edited);
  return found;
}

// The occurrences that would give values, or all if none would.
Ranges qualified_under(const std::vector<Status>& status, const Ranges& ranges,
                       const ArtifactSettings& settings) {
  Ranges qualified;
  for (const auto& [first, last] : ranges) {
    const auto kept = static_cast<std::size_t>(
        ranges.size() > 1 ? std::count(status.data() + first, status.data() + last, Status::kept) : 0);
    if (kept > 0 && qualifies(kept, last - first - kept, settings)) qualified.emplace_back(first, last);
  }
  return qualified.empty() ? ranges : qualified;
}

double rmssd_under(const std::vector<Status>& status, const Beats& beats, const Ranges& ranges) {
  double squares = 0;
  double count = 0;
  for (const auto& [first, last] : ranges) {
    for_each_run(status, first, last, [&](Status own, std::size_t from, std::size_t to) {
      if (own != Status::kept) return;
      squares += sum_of_squared_steps(NumberSpan(beats.length_ms).subspan(from, to - from));
      count += real(to - from - 1);
    });
  }
  return std::sqrt(squares / count);
}

std::optional<Flag> flag_rejected(const Tally& found, const ArtifactSettings& settings) {
  const double share = found.rejected() / found.all();
  if (!(share > 0.05)) return std::nullopt;
  Strings causes;
  const auto add = [&](double count, const std::string& cause) {
    if (count > 0) causes.push_back(fmt::format("{} {}", count, cause));
  };
  add(found.labelled, "for their labels or flags");
  add(found.outside,
      fmt::format("outside artifacts.limits_ms, {} to {}", settings.limits_ms[0], settings.limits_ms[1]));
  add(found.irregular, "by the rule");
  add(found.edited, "by edits");
  const bool may_be_animal = found.outside > 0.3 * found.all();
  return Flag{
      .name = "rejected",
      .value = share,
      .note = fmt::format("{:.1f}% of the intervals were rejected: {}{}", 100 * share, join(causes, "; "),
                          may_be_animal ? "; other species need other limits" : "")};
}

std::optional<Flag> flag_gaps(const Tally& found, double span_s) {
  const double share = 1 - found.kept_s / span_s;
  // An interval on either edge of an epoch lies outside it, which is no fault of the recording.
  const double edges_s = found.kept > 0 ? 2 * found.kept_s / found.kept : 0;
  if (!(share > 0.1) || span_s - found.kept_s <= edges_s) return std::nullopt;
  return Flag{
      .name = "gaps",
      .value = share,
      .note = fmt::format("{:.1f}% of the epoch's time has no kept interval: {:.0f} s were not recorded, and "
                          "{:.0f} s were rejected",
                          100 * share, std::max(0.0, span_s - found.all_s), found.all_s - found.kept_s)};
}

std::optional<Flag> flag_irregular(const std::vector<Stretch>& stretches, const std::vector<TimeSpan>& spans,
                                   const Tally& found) {
  double irregular_s = 0;
  for (const TimeSpan& span : spans)
    for (const Stretch& stretch : stretches)
      irregular_s +=
          std::max(0.0, std::min(span.end_s, stretch.end_s) - std::max(span.start_s, stretch.start_s));
  const double share = std::min(1.0, irregular_s / found.all_s);
  if (found.all() == 0 || (share < 0.1 && irregular_s < 300)) return std::nullopt;
  return Flag{
      .name = "irregular_rhythm",
      .value = share,
      .note = fmt::format("for {:.1f} minutes, or {:.1f}% of the time, the rhythm is irregular, as in atrial "
                          "fibrillation, and no artifact rule makes HRV valid there; this is no "
                          "diagnosis, since many ectopic beats or false detections look alike",
                          irregular_s / 60, 100 * share)};
}

std::optional<Flag> flag_rate(const Tally& found, const Protocol& protocol) {
  const double bpm = 60 * found.all() / found.all_s;
  // Limits of the user's own say what this species can do.
  std::array<double, 2> usual_bpm{35, 200};
  if (protocol.artifacts && protocol.artifacts->limits_ms != ArtifactSettings{}.limits_ms)
    usual_bpm = {std::max(20.0, 60000 / protocol.artifacts->limits_ms[1]),
                 60000 / protocol.artifacts->limits_ms[0]};
  if (!(bpm < usual_bpm[0] || bpm > usual_bpm[1])) return std::nullopt;
  return Flag{.name = "unusual_rate",
              .value = bpm,
              .note = fmt::format("a mean rate of {:.0f} bpm lies outside {:.0f} to {:.0f}; check the unit "
                                  "of the file, and for an animal set signal.species or artifacts.limits_ms",
                                  bpm, usual_bpm[0], usual_bpm[1])};
}

std::optional<Flag> flag_rule(double own_ms, double other_ms, ArtifactRule rule) {
  const double change = other_ms / own_ms - 1;
  if (!(std::abs(change) > 0.1) || std::abs(other_ms - own_ms) < 1e-3) return std::nullopt;
  const bool is_adaptive = rule == ArtifactRule::adaptive;
  return Flag{.name = "rule_sensitive",
              .value = change,
              .note = fmt::format(
                  "RMSSD is {:.1f} ms under running_mean and {:.1f} ms under adaptive; look at the tachogram "
                  "to see whether the beats between them are true, and keep one rule for the whole study",
                  is_adaptive ? other_ms : own_ms, is_adaptive ? own_ms : other_ms)};
}

std::optional<Stretch> place_of(const std::string& flag, const Beats& beats, const Ranges& ranges,
                                const std::vector<Status>& by_other_rule) {
  if (flag == "rejected")
    return densest_faults(beats, ranges, place_intervals, [&](std::size_t i) {
      return beats.status[i] != Status::kept && beats.status[i] != Status::gap;
    });
  if (flag == "rule_sensitive")
    return densest_faults(beats, ranges, place_intervals,
                          [&](std::size_t i) { return beats.status[i] != by_other_rule[i]; });
  return std::nullopt;
}

std::optional<Stretch> first_event_with(const std::string& code, const std::vector<Event>& events) {
  for (const Event& event : events)
    if (event.code == code) return Stretch{event.onset_s, event.onset_s};
  return std::nullopt;
}

}  // namespace

EpochJudge::EpochJudge(const LoadedRecording& loaded, const Slicer& slicer, const Protocol& protocol)
    : beats_(loaded.recording.beats),
      slicer_(slicer),
      protocol_(protocol),
      irregular_(irregular_stretches(beats_)),
      is_noisy_(loaded.recording.signal && loaded.recording.signal->unusable_share > 0.1) {
  if (!protocol.artifacts || protocol.artifacts->rule == ArtifactRule::none) return;
  ArtifactSettings other = *protocol.artifacts;
  other.rule = other.rule == ArtifactRule::adaptive ? ArtifactRule::running_mean : ArtifactRule::adaptive;
  by_other_rule_ = beats_.status;
  replace_status(by_other_rule_, Status::irregular, Status::kept);
  apply_rule(beats_.length_ms, other, by_other_rule_);
}

std::vector<Flag> EpochJudge::judge(const std::string& condition, const std::vector<TimeSpan>& spans) const {
  Ranges ranges;
  std::vector<Stretch> times;
  double span_s = 0;
  for (const TimeSpan& span : spans) {
    ranges.push_back(slicer_.intervals_in(span));
    times.push_back({span.start_s, span.end_s});
    span_s += span.end_s - span.start_s;
  }
  const Tally found = tally(beats_, ranges);
  std::vector<Flag> flags;
  const auto add = [&](std::optional<Flag> flag) {
    if (flag) flags.emplace_back(std::move(*flag)).condition = condition;
  };
  if (protocol_.artifacts) add(flag_rejected(found, *protocol_.artifacts));
  std::optional<Flag> irregular = flag_irregular(irregular_, spans, found);
  if (irregular && is_noisy_) irregular->note += "; here, noise in the signal is the likelier cause";
  if (!by_other_rule_.empty()) {
    const auto rmssd = [&](const std::vector<Status>& status) {
      return rmssd_under(status, beats_, qualified_under(status, ranges, *protocol_.artifacts));
    };
    auto sensitive = flag_rule(rmssd(beats_.status), rmssd(by_other_rule_), protocol_.artifacts->rule);
    if (sensitive && irregular)
      sensitive->note = sensitive->note.substr(0, sensitive->note.find(';')) +
                        "; in an irregular rhythm, neither can be trusted";
    add(std::move(sensitive));
  }
  add(flag_gaps(found, span_s));
  add(irregular);
  add(flag_rate(found, protocol_));
  for (Flag& flag : flags) {
    if (flag.name == "gaps")
      flag.place = longest_hole(beats_, times);
    else if (flag.name == "irregular_rhythm")
      flag.place = longest_overlap(irregular_, times);
    else
      flag.place = place_of(flag.name, beats_, ranges, by_other_rule_);
  }
  return flags;
}

std::vector<Flag> judge_recording(const LoadedRecording& loaded, const Protocol& protocol) {
  std::vector<Flag> flags;
  const auto& beat_s = loaded.recording.beats.beat_s;
  if (const auto& signal = loaded.recording.signal; signal && signal->unusable_share > 0.1) {
    flags.push_back(
        {.name = "noisy_signal",
         .value = signal->unusable_share,
         .note = fmt::format(
             "{:.1f}% of the channel {} is flat, clipped, missing or too noisy for its beats to be found",
             100 * signal->unusable_share, quote(loaded.recording.column)),
         .place = longest_hole(loaded.recording.beats, {{std::min(0.0, beat_s.front()), beat_s.back()}})});
  }
  const auto is_outside = [&](const Event& event) {
    return event.onset_s < std::min(0.0, beat_s.front()) - 5 || event.onset_s > beat_s.back() + 5;
  };
  if (const auto outside = std::count_if(loaded.events.begin(), loaded.events.end(), is_outside);
      outside > 0) {
    flags.push_back(
        {.name = "events_outside",
         .value = real(outside),
         .note = fmt::format("{} of {} events lie outside the recording; {}", outside, loaded.events.size(),
                             loaded.misfit.value_or("check events.unit and events.offset_s"))});
    Stretch& reach = flags.back().place.emplace(Stretch{beat_s.front(), beat_s.back()});
    for (const Event& event : loaded.events)
      reach = {std::min(reach.start_s, event.onset_s), std::max(reach.end_s, event.onset_s)};
  }
  Strings pairs;
  std::optional<Stretch> first_similar;
  for (const auto& [code, twin] : similar_codes(loaded.events, wanted_codes(protocol))) {
    if (pairs.empty()) first_similar = first_event_with(code, loaded.events);
    pairs.push_back(quote(code) + " beside " + quote(twin));
  }
  if (!pairs.empty()) {
    flags.push_back(
        {.name = "similar_codes",
         .value = real(pairs.size()),
         .note = fmt::format(
             "an unused code nearly equals a used one: {}; if they mean the same, correct it or list both",
             join(pairs, ", ")),
         .place = first_similar});
  }
  return flags;
}

}  // namespace kardia
