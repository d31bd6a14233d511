#include "kardia/report/study_tally.hpp"

#include <utility>

namespace kardia {
namespace {

constexpr std::size_t most_incidents_of_a_kind = 200;

// A trial's note has its own numbers and words, so it cannot be counted as it is.
std::string kind_of_drop(std::string_view note) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> kinds{{
      {"an edit", "dropped by an edit"},
      {"outside the recording", "reaching outside the recording"},
      {"touches a hole", "touching a hole in the beats"},
      {"max_rejected", "with too much rejected time"},
      {"fewer than two kept", "in a recording without kept intervals"},
      {"min_qualified", "in an excluded recording"},
  }};
  for (const auto& [mark, kind] : kinds)
    if (note.find(mark) != std::string_view::npos) return std::string(kind);
  return "for another reason";
}

}  // namespace

std::vector<Concern> loss_concerns(const Protocol& protocol) {
  const bool excludes_wholly = protocol.artifacts && protocol.artifacts->scope == ExclusionScope::recording;
  return {{.name = "failed",
           .title = "Recordings that failed",
           .meaning = "These files could not be analysed, so they give no values at all.",
           .gravity = 90,
           .has_view = false},
          {.name = "excluded",
           .title = "Excluded recordings",
           .meaning = excludes_wholly ? "Too few of their intervals were kept, so they give no values."
                                      : "Too few of their intervals were kept. An epoch or a trial that is "
                                        "clean by itself still counts.",
           .gravity = 70},
          {.name = "empty_epoch",
           .title = "Epochs without values",
           .meaning =
               "The epoch was not found, or too little of it was kept. It is absent from averages and tests.",
           .gravity = 40},
          {.name = "empty_response",
           .title = "Conditions without a response",
           .meaning =
               "No trial, or too few, were left to average. The response is absent from averages and tests.",
           .gravity = 35},
          {.name = "left_out",
           .title = "Recordings left out by an edit",
           .meaning = "Nothing needs doing. They are listed for the record.",
           .has_view = false}};
}

void Spread::add(double value) {
  if (!std::isfinite(value)) return;
  least = count == 0 ? value : std::min(least, value);
  most = count == 0 ? value : std::max(most, value);
  sum += value;
  ++count;
}

void Counts::add(const Strings& key, double amount) {
  const auto [position, is_new] = positions_.try_emplace(key, entries_.size());
  if (is_new) entries_.emplace_back(key, 0);
  entries_[position->second].second += amount;
}

void Incidents::add(const Strings& identity, const std::string& condition, const std::string& kind,
                    double value, const std::string& note) {
  if (++counts[kind] <= most_incidents_of_a_kind) first.add_row(identity, condition, kind, value, note);
}

void Incidents::add_flags(const Table& flags) {
  for (std::size_t row = 0; row < flags.rows(); ++row)
    if (++counts[flags.label(row, flags.column("flag"))] <= most_incidents_of_a_kind)
      first.add_row_of(flags, row);
}

StudyTally::StudyTally(const Strings& factors)
    : incidents{.first = Table(table_columns(flags_table, factors))}, keys_(factors.size() + 1) {}

Strings StudyTally::identity(const Table& table, std::size_t row) const {
  Strings labels;
  for (std::size_t column = 0; column < keys_; ++column) labels.push_back(table.label(row, column));
  return labels;
}

void StudyTally::count_in_cell(Strings identity, const Strings& what, bool has_values) {
  identity.erase(identity.begin());
  identity.insert(identity.end(), what.begin(), what.end());
  cells.add(identity, has_values ? 1 : 0);
}

void StudyTally::add_recordings(const Table& quality) {
  for (std::size_t row = 0; row < quality.rows(); ++row) {
    const std::string status = quality.label(row, quality.column("status"));
    const double lost = quality.number(row, quality.column("n_rejected"));
    const double all = lost + quality.number(row, quality.column("n_intervals"));
    const bool was_read = !std::isnan(all);
    ++statuses[status];
    if (contains(identity(quality, row), "")) add_unique(without_level, quality.label(row, 0));
    count_in_cell(identity(quality, row), {"recording", "", ""}, true);
    if (status != "ok") {
      incidents.add(identity(quality, row), "", status == "excluded" && !was_read ? "left_out" : status,
                    no_value, quality.label(row, quality.column("note")));
    }
    if (!was_read) continue;
    intervals += all;
    rejected += lost;
    rejected_share.add(lost / all);
    duration_s.add(quality.number(row, quality.column("duration_s")));
  }
}

void StudyTally::add_epoch(const Table& measures, std::size_t first, std::size_t end) {
  double kept = no_value;
  double coverage = no_value;
  double mean_ms = no_value;
  bool has_values = false;
  std::optional<std::size_t> first_measure;
  for (std::size_t row = first; row < end; ++row) {
    const std::string& name = measures.text(row, keys_ + 1);
    const double value = measures.number(row, keys_ + 2);
    if (name == "n_intervals") kept = value;
    if (name == "coverage") coverage = value;
    if (name == "mean_ibi") mean_ms = value;
    // An epoch that does not qualify still has its counts.
    if (is_one_of(name, {"n_intervals", "n_rejected", "qualified", "coverage"})) continue;
    // Its windows qualify by themselves, and their summaries come last.
    if (name == "n_intervals_windows_mean" || name.ends_with("_mesor")) break;
    has_values = has_values || !std::isnan(value);
    if (!first_measure) first_measure = row;
  }
  const std::string condition = measures.label(first, keys_);
  EpochTally& epoch = epochs[condition];
  ++epoch.sought;
  count_in_cell(identity(measures, first), {"epoch", "", condition}, has_values);
  if (!has_values) {
    incidents.add(identity(measures, first), condition, "empty_epoch", no_value,
                  measures.label(first_measure.value_or(first), measures.column("note")));
    return;
  }
  ++epoch.with_values;
  epoch.coverage.add(coverage);
  // Older results do not hold the length.
  if (!methods) epoch.length_s.add(kept * mean_ms / 1000 / coverage);
}

void StudyTally::add_methods(const Table& table) {
  for (std::size_t row = 0; methods && row < table.rows(); ++row) {
    const std::string name = table.label(row, keys_);
    const double value = table.number(row, keys_ + 1);
    if (name.starts_with(epoch_length_prefix))
      epochs[name.substr(epoch_length_prefix.size())].length_s.add(value);
    else if (value >= 0 && value < 1e12)
      (*methods)[name] += static_cast<std::size_t>(value);
  }
}

void StudyTally::add_windows(const Table& windows) {
  const std::size_t value = windows.column("value");
  const Indices keys = column_range(0, keys_ + 1);
  Counts values;
  for (std::size_t row = 0; row < windows.rows(); ++row) {
    const bool is_count =
        is_one_of(windows.text(row, value - 1), {"n_intervals", "n_rejected", "qualified", "coverage"});
    const bool has_value = !is_count && !std::isnan(windows.number(row, value));
    const auto repeats = [&](std::size_t column) {
      return row > 0 && windows.same_cell(row, column, windows, row - 1, column);
    };
    if (std::all_of(keys.begin(), keys.end(), repeats) && (!has_value || values.entries().back().second > 0))
      continue;
    Strings key = identity(windows, row);
    key.push_back(windows.label(row, keys_));
    values.add(key, has_value ? 1 : 0);
  }
  for (const auto& [key, count] : values.entries())
    count_in_cell({key.begin(), key.end() - 1}, {"windows", "", key.back()}, count > 0);
}

void StudyTally::add_responses(const Table& pcr) {
  const std::size_t value = pcr.column("value");
  for (std::size_t row = 0; row < pcr.rows(); ++row) {
    const std::string& measure = pcr.text(row, value - 1);
    if (!is_one_of(measure, {"baseline", "n_trials", "n_dropped"})) continue;
    const std::string analysis = pcr.label(row, keys_);
    const std::string condition = pcr.label(row, keys_ + 1);
    if (measure != "baseline") {
      trials.add({analysis, condition, measure == "n_trials" ? "kept" : "dropped"}, pcr.number(row, value));
      continue;
    }
    const bool has_values = !std::isnan(pcr.number(row, value));
    count_in_cell(identity(pcr, row), {"response", analysis, condition}, has_values);
    if (!has_values) {
      incidents.add(identity(pcr, row), condition, "empty_response", no_value,
                    fmt::format("pcr {}: {}", quote(analysis), pcr.label(row, pcr.column("note"))));
    }
  }
}

void StudyTally::add_trials(const Table& pcr_trials, bool are_counted) {
  const std::size_t value = pcr_trials.column("value");
  for (std::size_t row = 0; row < pcr_trials.rows(); ++row) {
    const bool is_dropped = std::isnan(pcr_trials.number(row, value));
    if ((are_counted && !is_dropped) || pcr_trials.text(row, value - 1) != "baseline") continue;
    const std::string analysis = pcr_trials.label(row, keys_);
    const std::string condition = pcr_trials.label(row, keys_ + 1);
    if (!are_counted) trials.add({analysis, condition, is_dropped ? "dropped" : "kept"});
    if (is_dropped)
      drop_reasons.add({analysis, condition, kind_of_drop(pcr_trials.label(row, pcr_trials.column("note")))});
  }
}

void StudyTally::add(const SubjectResult& result) {
  const Tables& tables = result.tables;
  ++subjects;
  add_recordings(tables.at(quality_table));
  if (tables.contains(flags_table)) incidents.add_flags(tables.at(flags_table));
  if (const auto digests = tables.find(digests_table); digests != tables.end())
    for (std::size_t row = 0; row < digests->second.rows(); ++row)
      add_unique(signals, digests->second.label(row, keys_));
  if (tables.contains(methods_table))
    add_methods(tables.at(methods_table));
  else
    methods.reset();
  if (const auto found = tables.find("measures"); found != tables.end()) {
    const Table& measures = found->second;
    // Every epoch's rows begin with the same measure.
    std::size_t first = 0;
    for (std::size_t row = 1; row <= measures.rows(); ++row)
      if (row == measures.rows() || measures.same_cell(row, keys_ + 1, measures, 0, keys_ + 1))
        add_epoch(measures, std::exchange(first, row), row);
  }
  if (const char* name = tables.contains("windows") ? "windows" : "daily_profile"; tables.contains(name))
    add_windows(tables.at(name));
  if (tables.contains("pcr")) add_responses(tables.at("pcr"));
  if (tables.contains("pcr_trials")) add_trials(tables.at("pcr_trials"), tables.contains("pcr"));
}

}  // namespace kardia
