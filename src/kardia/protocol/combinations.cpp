// The rules that span several settings.
#include <set>

#include "kardia/dfa/families.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/protocol/protocol.hpp"
#include "kardia/protocol/test_checks.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

template <class Item, class Check>
void check_list(const std::vector<Item>& items, std::string_view list, Problems& problems,
                const Check& check) {
  std::set<std::string> names;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Rules rules{problems, fmt::format("{}[{}]", list, i)};
    rules.forbid(!items[i].name.empty() && !names.insert(items[i].name).second,
                 fmt::format("repeats the name {}; give each its own", quote(items[i].name)));
    check(items[i], rules);
  }
}

void check_epoch(const EpochSettings& epoch, const Rules& rules) {
  rules.forbid(!epoch.of.empty() && (epoch.event || epoch.until || epoch.end_s || epoch.ends_with_event ||
                                     epoch.start_s != 0 || epoch.clock_s),
               R"(is made of other epochs, so it takes no event, start, end, until or clock)");
  if (!epoch.of.empty() && !epoch.occurrence && !epoch.all_occurrences) return;
  const Strings codes = epoch.event_codes();
  rules.forbid(codes.size() > 1 && std::any_of(codes.begin(), codes.end(), is_own_code),
               R"(cannot have "$start" or "$end" in a list of codes)");
  if (epoch.clock_s) {
    rules.forbid(epoch.event || epoch.until || epoch.end_s || epoch.ends_with_event || epoch.start_s != 0,
                 "has a clock, so it takes no event, start, end or until");
    return;
  }
  rules.forbid(epoch.ends_with_event && (!epoch.event || epoch.until),
               "ends with its event's duration, so it needs an event and takes no until");
  rules.forbid(
      epoch.event && !is_own_code(*epoch.event) && !epoch.end_s && !epoch.until && !epoch.ends_with_event,
      R"(needs an end: seconds, "duration", or an until such as "$end")");
  rules.forbid(epoch.until == start_event, R"(cannot end at "$start", which is the first beat)");
  rules.forbid(epoch.end_s && !epoch.until && *epoch.end_s <= epoch.start_s, "must end after it starts");
  rules.forbid((epoch.occurrence || epoch.all_occurrences) && !epoch.event && !epoch.is_shaped(),
               "has an occurrence, so it needs an event or a clock");
}

bool is_made_of(const EpochSettings& epoch, const std::string& name, const std::vector<EpochSettings>& epochs,
                std::set<std::string>& seen) {
  return contains(epoch.of, name) ||
         std::any_of(epochs.begin(), epochs.end(), [&](const EpochSettings& other) {
           return contains(epoch.of, other.name) && seen.insert(other.name).second &&
                  is_made_of(other, name, epochs, seen);
         });
}

void check_parts_of_epoch(const EpochSettings& epoch, const Protocol& protocol, const Strings& names,
                          const Rules& rules) {
  for (const std::string& part : epoch.of)
    rules.forbid(!contains(names, part),
                 fmt::format("is of {}, which is no epoch{}", quote(part), suggest(part, names)));
  std::set<std::string> seen;
  rules.forbid(is_made_of(epoch, epoch.name, protocol.epochs, seen),
               R"(is made of itself, through its "of"; take it out of that circle)");
  if (!epoch.range) return;
  rules.forbid(!contains(protocol.beats.keep, epoch.range->column),
               fmt::format("goes by the column {}; add that to beats.keep", quote(epoch.range->column)));
  for (const RangeLimit* limit : {&epoch.range->above, &epoch.range->up_to})
    rules.forbid(!limit->covariate.empty() && !contains(protocol.subjects.covariates, limit->covariate),
                 fmt::format("has the limit {}, which is no number, and is not in subjects.covariates",
                             quote(limit->covariate)));
}

void check_reading(const Protocol& protocol, Problems& problems) {
  if (protocol.subjects.id_column && !protocol.subjects.table)
    problems.add("subjects.id_column names a column of subjects.table, which is not set");
  for (const auto& [factor, heading] : protocol.subjects.columns)
    if (!contains(protocol.subjects.factors, factor))
      problems.add("subjects.columns names the factor {}; add that to subjects.factors", quote(factor));
  if (!protocol.events.split_by.empty() && !protocol.subjects.events)
    problems.add("events.split_by divides the file of subjects.events, which is not set");
  if (!protocol.events.columns.empty() && protocol.events.onset)
    problems.add("events.columns names the columns of onsets, so it takes no events.onset");
  for (const auto& [code, columns] : protocol.events.columns)
    if (columns.empty() || columns.size() > 2)
      problems.add("events.columns.{} needs a column of onsets, or one of onsets and one of ends", code);
  if (protocol.beats.kind != BeatKind::heart_rate) return;
  for (const PcrSettings& pcr : protocol.pcr)
    if (pcr.unit != PcrUnit::bpm)
      problems.add("pcr {}: a series of heart rates gives responses in bpm alone; change its unit",
                   quote(pcr.name));
}

void check_pcr(const PcrSettings& pcr, const Rules& rules) {
  std::set<std::string> names;
  for (const auto& [name, codes] : pcr.conditions)
    rules.forbid(!names.insert(name).second || codes.empty(),
                 fmt::format("needs the condition {} once, with at least one code", quote(name)));
  rules.forbid(names.empty(), "needs at least one condition");
  for (const auto& [name, range] : pcr.trial_ranges)
    rules.forbid(range[0] > range[1],
                 fmt::format("needs the trials of {} from an earlier to a later one", quote(name)));
  if (pcr.method == PcrMethod::cdr)
    return rules.forbid(pcr.start_s || pcr.end_s || pcr.step_s,
                        "uses cdr, whose times are fixed; remove start, end and step");
  if (!pcr.start_s || !pcr.end_s || !pcr.step_s) return rules.forbid(true, "needs start, end and step");
  rules.forbid(*pcr.start_s > -0.001, "needs a start below 0, for the baseline");
  if (*pcr.step_s == 0 || *pcr.end_s == 0) return;  // refused already
  rules.forbid(*pcr.step_s > *pcr.end_s, "has a step longer than its end");
  const double before_s = pcr.baseline == PcrBaseline::steps ? -*pcr.start_s : 0;
  rules.forbid(before_s > 0 && before_s < *pcr.step_s - time_slack_s,
               "has a baseline in steps that is shorter than its step");
  rules.forbid((before_s + *pcr.end_s) / *pcr.step_s > real(limits::pcr_steps),
               fmt::format("has more than the limit of {} steps; lengthen the step", limits::pcr_steps));
}

}  // namespace

void check_combinations(const Protocol& protocol, Problems& problems) {
  if (!protocol.subjects.covariates.empty() && !protocol.subjects.table)
    problems.add("subjects.covariates names columns of subjects.table, which is not set");
  if (!protocol.subjects.factors.empty() && !protocol.subjects.table)
    problems.add("subjects.factors names columns of subjects.table, which is not set");
  if (protocol.beats.unit == BeatUnit::samples && !protocol.beats.rate_hz)
    problems.add("beats.unit is \"samples\", which needs beats.rate_hz");
  if (protocol.beats.start_time && !parse_timestamp(*protocol.beats.start_time)) {
    problems.add(R"(beats.start_time must be like "14:05:09" or "2024-03-01 14:05:09+01:00", not {})",
                 quote(*protocol.beats.start_time));
  }
  if (protocol.time_zone && !TimeZone::named(*protocol.time_zone)) {
    problems.add(
        R"(time_zone must be like "Europe/Madrid", "UTC" or "+01:00", not {}; the names come with the package tzdata)",
        quote(*protocol.time_zone));
  }
  if (const auto& artifacts = protocol.artifacts) {
    if (artifacts->limits_ms[0] >= artifacts->limits_ms[1])
      problems.add("artifacts.limits_ms must go from a shorter interval to a longer one");
    if (artifacts->neighbours % 2 != 0)
      problems.add("artifacts.neighbours must be even, to lie on both sides");
  }
  if (const auto& windows = protocol.windows) {
    const bool by_time = windows->length_s && !windows->length_beats && !windows->step_beats;
    const bool by_beats = windows->length_beats && !windows->length_s && !windows->step_s;
    if (!by_time && !by_beats)
      problems.add("windows needs either length_s with any step_s, or length_beats with any step_beats");
  }
  if (protocol.epochs.empty()) problems.add("epochs is empty; leave it out to analyse the whole recording");
  check_list(protocol.epochs, "epochs", problems, check_epoch);
  check_list(protocol.pcr, "pcr", problems, check_pcr);
  check_list(protocol.statistics, "statistics", problems, check_test_settings);
  check_test_names(protocol.statistics, problems);
  Strings conditions;
  for (const EpochSettings& epoch : protocol.epochs) conditions.push_back(epoch.name);
  for (const EpochSettings& epoch : protocol.epochs)
    check_parts_of_epoch(epoch, protocol, conditions, {problems, "epoch " + quote(epoch.name)});
  check_reading(protocol, problems);
  const SettingsCheck context{.conditions = conditions, .problems = problems};
  for (const char* key : {"confidence", "stationarity"}) {
    if (protocol.block_beats && protocol.dfa && protocol.dfa->switches.contains(key))
      problems.add(
          "dfa.{} gives results that cannot be averaged over blocks; turn off either it or block_beats", key);
  }
  if (protocol.hrv) check_stage(hrv_families(), *protocol.hrv, context);
  if (protocol.dfa) check_stage(dfa_families(), *protocol.dfa, context);
}

}  // namespace kardia
