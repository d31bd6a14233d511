#include "kardia/report/methods_outcome.hpp"

namespace kardia {
namespace {

// Never rounds some to none, or to all.
std::string share_in_words(double share) {
  if (share > 0 && share < 0.0005) return "under 0.1%";
  if (share < 1 && share >= 0.9995) return "over 99.9%";
  return share == 0 || share == 1 ? fmt::format("{:.0f}%", 100 * share) : fmt::format("{:.1f}%", 100 * share);
}

std::pair<double, std::string_view> unit_for_length(double seconds) {
  if (seconds >= 7200) return {3600, "h"};
  if (seconds >= 120) return {60, "min"};
  return {1, "s"};
}

// A length that the protocol sets is not rounded.
std::string exact_length(double seconds) {
  const auto [size, unit] = unit_for_length(seconds);
  if (std::fmod(seconds, size / 2) != 0) return format_number(seconds) + " s";
  return fmt::format("{} {}", format_number(seconds / size), unit);
}

std::string usual_length(const Spread& seconds) {
  const auto [size, unit] = unit_for_length(seconds.mean());
  const std::string least = fmt::format("{:.1f}", seconds.least / size);
  const std::string most = fmt::format("{:.1f}", seconds.most / size);
  if (least == most) return fmt::format("{} {}", least, unit);
  return fmt::format("{:.1f} {} on average (range {}–{})", seconds.mean() / size, unit, least, most);
}

std::string first_few(Strings names, std::size_t count) {
  constexpr std::size_t most = 20;
  if (count <= most) return listed(std::move(names));
  names.resize(std::min(names.size(), most));
  return fmt::format("{} and {} more", join(names, ", "), count - names.size());
}

std::string recordings_with(const std::string& kind, const StudyTally& tally) {
  const Table& incidents = tally.incidents.first;
  const std::size_t keys = incidents.columns().size() - 4;
  Strings names;
  for (std::size_t row = 0; row < incidents.rows(); ++row) {
    if (incidents.label(row, keys + 1) != kind) continue;
    Strings labels;
    for (std::size_t column = 0; column < keys; ++column) labels.push_back(incidents.label(row, column));
    names.push_back(std::string(trim(join(labels, " "))));
  }
  return first_few(std::move(names), tally.incidents.count(kind));
}

std::string clock_in_words(double clock_s) {
  const auto seconds = std::llround(clock_s);
  return fmt::format("{:02}:{:02}", seconds / 3600, seconds / 60 % 60) +
         (seconds % 60 == 0 ? "" : fmt::format(":{:02}", seconds % 60));
}

std::string moment_in_words(double offset_s, const std::optional<std::string>& event) {
  if (!event)
    return offset_s == 0 ? "the start of the recording" : exact_length(offset_s) + " into the recording";
  std::string anchor = "the event “" + *event + "”";
  if (is_own_code(*event)) anchor = *event == end_event ? "the last beat" : "the first beat";
  if (offset_s == 0) return anchor;
  return fmt::format("{} {} {}", exact_length(std::abs(offset_s)), offset_s < 0 ? "before" : "after", anchor);
}

std::string extent_in_words(const EpochSettings& epoch, const EpochTally& found) {
  if (epoch.clock_s) {
    const auto [from_s, to_s] = *epoch.clock_s;
    return fmt::format("ran from {} to {} by the clock ({})", clock_in_words(from_s), clock_in_words(to_s),
                       exact_length(to_s > from_s ? to_s - from_s : to_s - from_s + 86400));
  }
  const std::string start = moment_in_words(
      epoch.start_s, epoch.event ? std::optional(join(epoch.event_codes(), "” or “")) : std::nullopt);
  if (epoch.end_s && !epoch.until)
    return fmt::format("lasted {} from {}", exact_length(*epoch.end_s - epoch.start_s), start);
  std::string end = epoch.ends_with_event ? "the end of that event" : "the last beat";
  if (epoch.until) end = moment_in_words(epoch.end_s.value_or(0), epoch.until);
  if (epoch.until && epoch.until == epoch.event) end = replace_all(end, "the event", "the next event");
  return fmt::format("ran from {} to {}{}", start, end,
                     found.length_s.count > 0 ? ", about " + usual_length(found.length_s) : "");
}

std::string quoted_names(Strings names) {
  for (std::string& name : names) name = fmt::format("“{}”", name);
  return listed(std::move(names));
}

std::string range_in_words(const ValueRange& range) {
  Strings limits;
  for (const auto& [word, limit] : {std::pair("over", &range.above), std::pair("at most", &range.up_to)}) {
    if (limit->number) limits.push_back(fmt::format("{} {}", word, format_number(*limit->number)));
    if (!limit->covariate.empty())
      limits.push_back(fmt::format("{} the subject's {}", word, limit->covariate));
  }
  return fmt::format("only the intervals were taken at which {} was {}", range.column,
                     limits.empty() ? "known" : listed(limits));
}

// Of an epoch that is made of bouts.
std::string making_in_words(const EpochSettings& epoch, bool is_whole) {
  Strings steps{!epoch.of.empty()
                    ? "was made of " + quoted_names(epoch.of)
                    : (is_whole ? "came from the whole recording" : extent_in_words(epoch, {}))};
  if (epoch.merge) steps.emplace_back("occurrences that touched were merged");
  if (epoch.range) steps.push_back(range_in_words(*epoch.range));
  if (!epoch.avoid.empty()) steps.push_back("the spans of " + quoted_names(epoch.avoid) + " were cut out");
  if (epoch.min_s) steps.push_back("bouts of under " + exact_length(*epoch.min_s) + " were dropped");
  if (epoch.segment_s)
    steps.push_back("the bouts were cut into whole segments of " + exact_length(*epoch.segment_s));
  if (epoch.occurrence)
    steps.push_back(fmt::format("of these stretches, number {} was taken", *epoch.occurrence));
  else
    steps.emplace_back(epoch.is_joined() ? "these stretches were joined into one series"
                                         : "the measures of these stretches were averaged");
  return join(steps, "; ");
}

}  // namespace

std::string counted_noun(double count, std::string_view noun) {
  std::string digits = fmt::format("{:.0f}", count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return fmt::format("{} {}{}", digits, noun, count == 1 ? "" : "s");
}

void describe_sample(const Manifest& manifest, const StudyTally& tally, MethodsText& text) {
  std::size_t recordings = 0;
  for (const auto& [status, count] : tally.statuses) recordings += count;
  text.say("The study comprised {} of {}{}.", counted_noun(real(recordings), "recording"),
           counted_noun(real(tally.subjects), "subject"),
           tally.duration_s.count > 0
               ? (recordings > 1 ? ", each lasting " : ", lasting ") + usual_length(tally.duration_s)
               : "");
  if (tally.subjects < manifest.subjects.size())
    text.say("It is incomplete: results are lacking for {}.",
             counted_noun(real(manifest.subjects.size() - tally.subjects), "further subject"));
  if (const std::size_t count = manifest.protocol.subjects.exclude.size(); count > 0)
    text.say("The protocol excluded {} ({}).", counted_noun(real(count), "further subject"),
             first_few(manifest.protocol.subjects.exclude, count));
  if (const std::size_t count = manifest.absences.size(); count > 0)
    text.say("There was no file for {}.", counted_noun(real(count), "further recording"));
  if (const std::size_t count = tally.incidents.count("failed"); count > 0)
    text.say("Of the study's recordings, {} could not be analysed ({}).", count,
             recordings_with("failed", tally));
  if (!tally.without_level.empty())
    text.say("{} lacked a level of a factor ({}), and took no part in the grand averages.",
             counted_noun(real(tally.without_level.size()), "subject"),
             first_few(tally.without_level, tally.without_level.size()));
}

void describe_rejections(const Protocol& protocol, const StudyTally& tally, MethodsText& text) {
  if (tally.rejected > 0) {
    text.say("In all, {} of the {} were rejected{}.", share_in_words(tally.rejected / tally.intervals),
             counted_noun(tally.intervals, "interval"),
             tally.rejected_share.most - tally.rejected_share.least > 0.001
                 ? fmt::format(" (from {} to {} of a recording)", share_in_words(tally.rejected_share.least),
                               share_in_words(tally.rejected_share.most))
                 : "");
  } else if (protocol.artifacts && tally.intervals > 0) {
    text.say("None of the {} was rejected.", counted_noun(tally.intervals, "interval"));
  }
  const std::size_t excluded = tally.incidents.count("excluded");
  if (excluded == 0) return;
  text.say("In {} ({}), too few intervals were kept overall, {}.", counted_noun(real(excluded), "recording"),
           recordings_with("excluded", tally),
           protocol.artifacts && protocol.artifacts->scope == ExclusionScope::recording
               ? "so no values were taken from there"
               : "so only the epochs, windows and trials that qualified by themselves were used");
}

void describe_dropped_trials(const PcrSettings& pcr, const StudyTally& tally, MethodsText& text) {
  double all = 0;
  double dropped = 0;
  Strings by_condition;
  for (const auto& [key, count] : tally.trials.entries()) {
    if (key[0] != pcr.name) continue;
    all += count;
    if (key[2] != "dropped" || count == 0) continue;
    dropped += count;
    by_condition.push_back(fmt::format("{:.0f} in “{}”", count, key[1]));
  }
  if (all == 0) return;
  if (dropped == 0) return text.say("None of the {} was dropped.", counted_noun(all, "trial"));
  Counts reasons;
  for (const auto& [key, count] : tally.drop_reasons.entries())
    if (key[0] == pcr.name) reasons.add({key[2]}, count);
  Strings by_reason;
  for (const auto& [key, count] : reasons.entries())
    by_reason.push_back(fmt::format("{:.0f} {}", count, key[0]));
  text.say("Of {}, {:.0f} {} dropped ({}{}){}.", counted_noun(all, "trial"), dropped,
           dropped == 1 ? "was" : "were", share_in_words(dropped / all),
           pcr.conditions.size() > 1 ? "; " + listed(by_condition) : "",
           by_reason.empty() ? "" : ": " + listed(by_reason));
}

void describe_epoch_hours(const EpochSettings& epoch, const StudyTally& tally, MethodsText& text) {
  const auto entry = tally.epochs.find(epoch.name);
  const EpochTally found = entry == tally.epochs.end() ? EpochTally{} : entry->second;
  const bool is_whole = !epoch.event && !epoch.until && !epoch.end_s && !epoch.clock_s && epoch.start_s == 0;
  if (epoch.is_shaped() || epoch.is_joined())
    text.say("The epoch “{}” {}.", epoch.name, making_in_words(epoch, is_whole));
  std::string which;
  if (epoch.all_occurrences) which = ", with the measures of any repeats averaged, whatever their lengths";
  if (epoch.occurrence) which = fmt::format(", at occurrence {}", *epoch.occurrence);
  std::string yield;
  if (found.sought > 0)
    yield = fmt::format("; it gave values in {} of {}", found.with_values,
                        counted_noun(real(found.sought), "recording"));
  if (found.coverage.count > 0)
    yield += fmt::format(", where kept intervals covered {} of it on average",
                         share_in_words(found.coverage.mean()));
  if (epoch.is_shaped() || epoch.is_joined())
    return text.say("{}{}.",
                    found.length_s.count > 0
                        ? fmt::format("{} lasted {}", epoch.is_joined() ? "Together they" : "Each",
                                      usual_length(found.length_s))
                        : "It had no length",
                    yield);
  text.say("The epoch “{}” {}{}.", epoch.name,
           is_whole ? "was the whole recording" : extent_in_words(epoch, found) + which, yield);
}

}  // namespace kardia
