// Counts of what was analysed and what was lost, over every subject.
#pragma once

#include "kardia/analysis/flag_kind.hpp"
#include "kardia/analysis/subject.hpp"

namespace kardia {

struct Spread {
  std::size_t count = 0;
  double sum = 0, least = 0, most = 0;

  void add(double value);  // ignores NaN
  double mean() const { return sum / real(count); }
};

// Sums by key, in the order in which the keys first came.
class Counts {
 public:
  void add(const Strings& key, double amount = 1);
  const std::vector<std::pair<Strings, double>>& entries() const { return entries_; }

 private:
  std::map<Strings, std::size_t> positions_;
  std::vector<std::pair<Strings, double>> entries_;
};

// Flags and losses in the shape of flags.csv. All are counted, and the first of each kind are kept.
struct Incidents {
  Table first;
  std::map<std::string, std::size_t> counts;

  void add(const Strings& identity, const std::string& condition, const std::string& kind, double value,
           const std::string& note);
  void add_flags(const Table& flags);
  std::size_t count(const std::string& kind) const { return counts.contains(kind) ? counts.at(kind) : 0; }
};

// The kinds of incident that are no flags.
std::vector<Concern> loss_concerns(const Protocol& protocol);

struct EpochTally {
  std::size_t sought = 0, with_values = 0;
  Spread length_s, coverage;  // of those with values
};

struct StudyTally {
  explicit StudyTally(const Strings& factors);
  void add(const SubjectResult& result);

  std::size_t subjects = 0;
  std::map<std::string, std::size_t> statuses;
  Strings signals;  // the kinds of raw signal in which beats were found
  double intervals = 0, rejected = 0;
  Spread rejected_share, duration_s;  // of the recordings that were read
  std::map<std::string, EpochTally> epochs;
  std::optional<std::map<std::string, std::size_t, std::less<>>> methods{
      std::in_place};     // none if a result does not say
  Strings without_level;  // the subjects who belong to no group
  Incidents incidents;
  Counts cells;   // the levels, "recording", "epoch", "windows" or "response", the analysis and the condition
  Counts trials;  // the analysis, the condition, and "kept" or "dropped"
  Counts drop_reasons;  // the analysis, the condition and the reason

 private:
  Strings identity(const Table& table, std::size_t row) const;
  void count_in_cell(Strings identity, const Strings& what, bool has_values);
  void add_recordings(const Table& quality);
  void add_epoch(const Table& measures, std::size_t first, std::size_t end);
  void add_methods(const Table& table);
  void add_windows(const Table& windows);
  void add_responses(const Table& pcr);
  void add_trials(const Table& pcr_trials, bool are_counted);

  std::size_t keys_;  // the subject and the factors
};

}  // namespace kardia
