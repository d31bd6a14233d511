// The rows of the tables of phasic responses, their scores and their trials.
#include "kardia/analysis/flags.hpp"
#include "kardia/pcr/scores.hpp"
#include "kardia/protocol/summaries.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

std::string_view unit_name(PcrUnit unit) {
  return unit == PcrUnit::bpm ? "bpm" : (unit == PcrUnit::ms ? "ms" : "s");
}

template <class... Keys>
void add_response(Table& table, const Trial& response, NumberSpan times_s, const PcrSettings& settings,
                  const Keys&... keys) {
  const std::string_view unit = unit_name(settings.unit);
  const std::size_t before = baseline_steps(settings);
  for (std::size_t i = 0; i < response.levels.size(); ++i) {
    const std::string_view note = i < before ? baseline_row_note : std::string_view(response.dropped);
    table.add_row(keys..., times_s[i], "level", response.levels[i], unit, note);
    table.add_row(keys..., times_s[i], "change", response.levels[i] - response.baseline, unit, note);
  }
}

class TrialAverage {
 public:
  TrialAverage(std::size_t times, const PcrSettings& settings)
      : levels_(times), scores_(score_names(settings).size()), least_trials_(real(settings.min_trials)) {}

  void add(const Trial& trial, NumberSpan scores) {
    if (!trial.dropped.empty()) {
      ++dropped_;
      last_reason_ = trial.dropped;
      return;
    }
    baseline_.add(trial.baseline);
    for (std::size_t i = 0; i < levels_.size(); ++i) levels_[i].add(trial.levels[i]);
    for (std::size_t i = 0; i < scores_.size(); ++i) scores_[i].add(scores[i]);
  }

  TrialEvidence evidence(const std::string& analysis, const std::optional<Stretch>& last_lost) const {
    return {analysis, dropped_ + baseline_.count(), dropped_, last_reason_, last_lost};
  }

  // `absence` says why there is no trial at all, if so.
  Trial mean_response(const std::string& absence) const {
    Trial mean{.baseline = baseline_.mean(),
               .dropped = baseline_.count() == 0 && dropped_ > 0 ? "every trial was dropped: " + last_reason_
                                                                 : absence};
    for (const RunningMoments& level : levels_) mean.levels.push_back(level.mean());
    if (baseline_.count() > 0 && baseline_.count() < least_trials_) {
      mean = {.baseline = no_value,
              .levels = Numbers(levels_.size(), no_value),
              .dropped = fmt::format("it has {} trial(s), and min_trials asks for {}", baseline_.count(),
                                     least_trials_)};
    }
    return mean;
  }

  void add_score_rows(Table& table, NumberSpan times_s, const PcrSettings& settings, const Strings& keys,
                      const std::string& absence) const {
    const Trial mean = mean_response(absence);
    const Strings names = score_names(settings);
    const std::vector<bool> is_latency = latencies_among_scores(settings);
    const Numbers of_average = score_response(mean, times_s, settings);
    const bool is_of_trials = settings.score_on == ScoreBasis::trials && mean.dropped.empty();
    for (std::size_t i = 0; i < names.size(); ++i)
      table.add_row(keys, names[i], is_of_trials ? scores_[i].mean() : of_average[i],
                    is_latency[i] ? "s" : unit_name(settings.unit), mean.dropped);
  }

  void add_rows(Table& table, NumberSpan times_s, const PcrSettings& settings, const Strings& keys,
                const std::string& absence) const {
    const Trial mean = mean_response(absence);
    table.add_row(keys, no_value, "baseline", mean.baseline, unit_name(settings.unit), mean.dropped);
    table.add_row(keys, no_value, "n_trials", baseline_.count(), "", absence);
    table.add_row(keys, no_value, "n_dropped", dropped_, "", "");
    add_response(table, mean, times_s, settings, keys);
  }

 private:
  RunningMoments baseline_;
  std::vector<RunningMoments> levels_, scores_;
  double least_trials_;
  double dropped_ = 0;
  std::string last_reason_;
};

// Returns a note if there are no trials, or fewer than the range has.
std::string keep_range_of_trials(std::optional<std::array<std::size_t, 2>> range, const Strings& codes,
                                 const std::vector<Event>& all, std::vector<Event>& events) {
  if (events.empty()) return absent_event_note(codes, all);
  if (!range) return {};
  const std::size_t count = events.size();
  events.resize(std::min(count, (*range)[1]));
  events.erase(events.begin(),
               events.begin() + static_cast<std::ptrdiff_t>(std::min(count, (*range)[0] - 1)));
  return count < (*range)[1] ? fmt::format("the trials {} to {} of {} were asked for, and there are {}",
                                           (*range)[0], (*range)[1], quote_list(codes), count)
                             : "";
}

// The rows of wide/trials.csv.
class TrialRows {
 public:
  TrialRows(const LoadedRecording& loaded, const PcrSettings& settings, const Protocol& protocol) {
    for (const auto& [condition, codes] : settings.conditions)
      for (const Event& event : events_matching(loaded.events, codes)) onsets_s_.push_back(event.onset_s);
    std::sort(onsets_s_.begin(), onsets_s_.end());
    onsets_s_.erase(std::unique(onsets_s_.begin(), onsets_s_.end()), onsets_s_.end());
    const Strings own = score_names(settings);
    for (const std::string& name : all_score_names(protocol)) score_of_column_.push_back(index_of(own, name));
  }

  // Of all the conditions' trials.
  bool follows_within(double onset_s, double reach_s) const {
    const auto own = std::lower_bound(onsets_s_.begin(), onsets_s_.end(), onset_s);
    return own != onsets_s_.begin() && onset_s - own[-1] < reach_s - time_slack_s;
  }
  void add(Table& table, const Strings& keys, std::size_t number, const Event& event, const Trial& trial,
           NumberSpan scores) const {
    const auto earlier =
        std::lower_bound(onsets_s_.begin(), onsets_s_.end(), event.onset_s) - onsets_s_.begin();
    table.add_row(keys, real(number), static_cast<double>(earlier + 1), event.onset_s,
                  trial.dropped.empty() ? trial.baseline : no_value);
    for (const auto& score : score_of_column_) table.add(score ? scores[*score] : no_value);
    table.add_row(event.kept, trial.dropped);
  }

 private:
  Numbers onsets_s_;
  std::vector<std::optional<std::size_t>> score_of_column_;
};

}  // namespace

void add_phasic_rows(const LoadedRecording& loaded, const Protocol& protocol, const PcrSettings& settings,
                     const std::string& exclusion, Tables& tables, Remarks& remarks) {
  const PhasicAnalysis analysis(loaded.recording.beats, settings);
  const Numbers& times_s = analysis.times_s();
  const std::string_view unit = unit_name(settings.unit);
  const TrialRows trial_rows(loaded, settings, protocol);
  const bool lacks_periods = loaded.recording.beats.are_rates && settings.unit != PcrUnit::bpm;
  const std::string refusal =
      lacks_periods ? "a series of heart rates gives responses in bpm alone" : exclusion;
  std::size_t values = 0;
  for (const auto& [condition, codes] : settings.conditions) {
    std::vector<Event> events = events_matching(loaded.events, codes);
    const std::string absence =
        keep_range_of_trials(settings.trial_range(condition), codes, loaded.events, events);
    values += std::max<std::size_t>(events.size(), 1) * times_s.size();
    if (values > limits::pcr_values)
      fail("pcr {} has more than the limit of {} trials times steps; lengthen its step", quote(settings.name),
           limits::pcr_values);
    Strings keys = loaded.identity;
    keys.insert(keys.end(), {settings.name, condition});
    TrialAverage average(times_s.size(), settings);
    std::optional<Stretch> last_lost;
    for (std::size_t i = 0; i < events.size(); ++i) {
      const std::string& reason = refusal.empty() ? events[i].dropped : refusal;
      const Trial trial = reason.empty() ? analysis.trial(events[i].onset_s) : Trial{.dropped = reason};
      const Numbers scores = score_response(trial, times_s, settings);
      average.add(trial, scores);
      if (!trial.dropped.empty())
        last_lost = Stretch{events[i].onset_s + times_s.front(), events[i].onset_s + times_s.back()};
      if (Table* wide = table_if_wanted(tables, trials_table))
        trial_rows.add(*wide, keys, i + 1, events[i], trial, scores);
      Table* table = table_if_wanted(tables, "pcr_trials");
      if (table == nullptr) continue;
      table->add_row(keys, real(i + 1), events[i].onset_s, no_value, "baseline",
                     trial.dropped.empty() ? trial.baseline : no_value, unit, trial.dropped);
      if (trial.dropped.empty())
        add_response(*table, trial, times_s, settings, keys, real(i + 1), events[i].onset_s);
    }
    if (!absence.empty())
      remarks.warnings.push_back(fmt::format("pcr {}: {}", quote(settings.name), absence));
    TrialEvidence evidence = average.evidence(settings.name, last_lost);
    const Stretch reach = trial_span(settings);
    for (const Event& event : events)
      evidence.overlapping += trial_rows.follows_within(event.onset_s, reach.end_s - reach.start_s) ? 1 : 0;
    judge_trials(condition, evidence, remarks.flags);
    if (Table* table = table_if_wanted(tables, "pcr"))
      average.add_rows(*table, times_s, settings, keys, absence);
    if (Table* table = table_if_wanted(tables, "pcr_scores"))
      average.add_score_rows(*table, times_s, settings, keys, absence);
  }
}

}  // namespace kardia
