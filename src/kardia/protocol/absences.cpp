// Recordings that a study calls for and does not have.
#include <set>

#include "kardia/containers/encoding.hpp"
#include "kardia/protocol/plan.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

Absence absence_of(const std::string& id, Strings levels, std::string note) {
  levels.insert(levels.begin(), id);
  return {std::move(levels), std::move(note)};
}

// A visit that at least half of the subjects have is part of the design, but for a group in which nobody has
// it.
void add_missing_cells(StudyPlan& plan) {
  Indices within;
  for (std::size_t f = 0; f < plan.factors.size(); ++f)
    if (varies_within_subjects(plan, f)) within.push_back(f);
  const auto group_of = [&](const SubjectPlan& subject) {
    Strings levels = subject.recordings.front().levels;
    for (const std::size_t f : within) levels[f].clear();
    return levels;
  };
  std::map<Strings, std::size_t> group_sizes;
  std::set<Strings> filled;
  for (const SubjectPlan& subject : plan.subjects) {
    ++group_sizes[group_of(subject)];
    for (const RecordingPlan& recording : subject.recordings) filled.insert(recording.levels);
  }
  const auto cell_of = [&](const RecordingPlan& recording) {
    Strings cell;
    for (const std::size_t f : within) cell.push_back(recording.levels[f]);
    return cell;
  };
  std::map<Strings, std::size_t> subjects_with;
  for (const SubjectPlan& subject : plan.subjects)
    for (const RecordingPlan& recording : subject.recordings) ++subjects_with[cell_of(recording)];
  std::erase_if(subjects_with, [&](const auto& cell) { return 2 * cell.second < plan.subjects.size(); });
  for (const SubjectPlan& subject : plan.subjects) {
    std::set<Strings> own;
    for (const RecordingPlan& recording : subject.recordings) own.insert(cell_of(recording));
    for (const auto& [cell, count] : subjects_with) {
      if (own.contains(cell)) continue;
      Strings levels = subject.recordings.front().levels;
      for (std::size_t i = 0; i < within.size(); ++i) levels[within[i]] = cell[i];
      if (!filled.contains(levels) && group_sizes[group_of(subject)] > 2) continue;
      plan.absences.push_back(
          absence_of(subject.id, levels,
                     fmt::format("it has no file, and {} of the {} subjects have this recording", count,
                                 plan.subjects.size())));
    }
  }
}

void add_orphan_events(const Protocol& protocol, StudyPlan& plan) {
  const std::string pattern = protocol.subjects.events.value_or("");
  if (!contains(placeholders_of(pattern), "subject")) return;
  std::set<std::string> used;
  for (const SubjectPlan& subject : plan.subjects) {
    for (const RecordingPlan& recording : subject.recordings)
      used.insert({recording.beats, recording.events.value_or("")});
  }
  for (PatternMatch& match : expand_pattern(protocol.folder, pattern)) {
    const std::string id = as_utf8(fill_pattern(protocol.subjects.id.value_or("{subject}"), match.values));
    if (used.contains(match.file) || match.file == protocol.subjects.table ||
        contains(protocol.subjects.exclude, id))
      continue;
    Strings levels;
    for (const std::string& factor : plan.factors) levels.push_back(composed(as_utf8(match.values[factor])));
    const auto is_this = [&](const Absence& known) {
      return known.identity.front() == id &&
             std::equal(
                 levels.begin(), levels.end(), known.identity.begin() + 1,
                 [](const std::string& a, const std::string& b) { return a.empty() || b.empty() || a == b; });
    };
    if (std::none_of(plan.absences.begin(), plan.absences.end(), is_this))
      plan.absences.push_back(absence_of(
          id, levels, fmt::format("{} has its events, and no file has its beats", as_utf8(match.file))));
  }
}

}  // namespace

bool varies_within_subjects(const StudyPlan& plan, std::size_t factor) {
  return std::any_of(plan.subjects.begin(), plan.subjects.end(), [&](const SubjectPlan& subject) {
    return std::any_of(subject.recordings.begin(), subject.recordings.end(), [&](const RecordingPlan& r) {
      return r.levels[factor] != subject.recordings[0].levels[factor];
    });
  });
}

void find_absences(const Protocol& protocol, StudyPlan& plan) {
  add_missing_cells(plan);
  add_orphan_events(protocol, plan);
}

}  // namespace kardia
