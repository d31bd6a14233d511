#include "kardia/protocol/corrections.hpp"

#include "kardia/containers/encoding.hpp"
#include "kardia/protocol/overrides.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

class Corrector {
 public:
  Corrector(const Protocol& protocol, PlanReach reach, StudyPlan& plan, Problems& problems)
      : protocol_(protocol), is_whole_(reach == PlanReach::whole_study), plan_(plan), problems_(problems) {}

  void add_overrides() {
    // How a pattern's files are read is applied as a first override, which is on no record.
    Protocol all = protocol_;
    std::map<RecordingPlan*, Indices> applying;
    for (std::size_t i = 0; i < protocol_.subjects.beats.size(); ++i)
      all.overrides.push_back(
          {.set = protocol_.subjects.details_of(i).set, .place = fmt::format("subjects.beats[{}].set", i)});
    for (SubjectPlan& subject : plan_.subjects)
      for (RecordingPlan& recording : subject.recordings)
        if (is_whole_ && !protocol_.subjects.details_of(recording.pattern).set.empty())
          applying[&recording].push_back(protocol_.overrides.size() + recording.pattern);
    for (std::size_t i = 0; i < protocol_.overrides.size(); ++i) {
      const Override& changes = protocol_.overrides[i];
      const std::vector<RecordingPlan*> recordings = matches(changes.where, changes.place);
      if (!recordings.empty()) check_listed_levels(changes);
      for (RecordingPlan* recording : recordings) {
        applying[recording].push_back(i);
        recording->overrides.push_back(describe_override(changes));
      }
    }
    std::map<Indices, std::shared_ptr<const Protocol>> settings;
    for (const auto& [recording, indices] : applying) {
      if (!settings.contains(indices))
        settings[indices] = std::make_shared<const Protocol>(overridden(all, indices));
      recording->settings = settings[indices];
      recording->takes_own_events = !protocol_.subjects.events && !wanted_codes(*recording->settings).empty();
    }
  }

  void add_edits(const std::string& pattern) {
    const std::vector<PatternMatch> files = expand_pattern(protocol_.folder, pattern);
    // A subject need not have a file, but a name without a match may well be misspelt.
    if (files.empty() && is_whole_)
      plan_.warnings.push_back(
          fmt::format("subjects.edits: no file matches {}, so nothing is edited", quote(pattern)));
    warn_of_other_endings(pattern, files);
    for (const PatternMatch& file : files) {
      plan_.edit_files.push_back(as_utf8(file.file));
      for (const EditRow& row : read_edits(protocol_.folder / file.file, plan_.edit_files.back())) {
        Named<Strings> where;
        for (const auto& [name, level] : file.values) where.push_back({name, {as_utf8(level)}});
        for (const auto& [name, level] : row.where) where.push_back({name, {level}});
        const bool names_subject =
            std::any_of(where.begin(), where.end(), [](const auto& part) { return part.first == "subject"; });
        if (!names_subject && plan_.subjects.size() > 1)
          problems_.add(
              R"({}: it does not say whose edit it is; fill in a column "subject", or put {{subject}} into subjects.edits)",
              row.edit.place());
        const std::vector<RecordingPlan*> recordings = matches(where, row.edit.place());
        for (RecordingPlan* recording : recordings) recording->edits.push_back(row.edit);
        if (recordings.size() > 1 &&
            (row.edit.action == EditAction::add_beat || row.edit.action == EditAction::delete_beat))
          plan_.warnings.push_back(fmt::format(
              "{}: this {} applies to {} recordings; if it is meant for one, give its level of {}",
              row.edit.place(), row.edit.action_name(), recordings.size(), join(plan_.factors, " and ")));
      }
    }
  }

 private:
  // One mistyped item of a list would otherwise leave its recording uncorrected.
  void check_listed_levels(const Override& changes) {
    for (const auto& [name, levels] : changes.where) {
      for (const std::string& level : levels)
        if (levels.size() > 1) matches({{name, {level}}}, changes.place);
    }
  }

  void warn_of_other_endings(const std::string& pattern, const std::vector<PatternMatch>& files) {
    const std::string ending = path_text(Path(pattern).extension());
    if (ending.empty() || ending.find_first_of("{}*") != std::string::npos) return;
    for (const PatternMatch& other :
         expand_pattern(protocol_.folder, pattern.substr(0, pattern.size() - ending.size()) + ".*")) {
      const auto is_other = [&](const PatternMatch& file) { return file.file == other.file; };
      if (is_one_of(lower(path_text(Path(other.file).extension())), {".csv", ".tsv", ".xlsx"}) &&
          std::none_of(files.begin(), files.end(), is_other) && !other.values.empty())
        plan_.warnings.push_back(fmt::format("{} is not read, since subjects.edits asks for the ending {}",
                                             as_utf8(other.file), quote(ending)));
    }
  }

  static bool is_among(const std::string& level, const Strings& wanted) {
    return std::any_of(wanted.begin(), wanted.end(),
                       [&](const std::string& one) { return same_text(one, level); });
  }

  // Factors are known in any letter case, since the headings of tables are.
  std::optional<std::size_t> factor_named(const std::string& name) const {
    for (std::size_t f = 0; f < plan_.factors.size(); ++f)
      if (lower(plan_.factors[f]) == lower(name)) return f;
    return std::nullopt;
  }

  std::vector<RecordingPlan*> matches(const Named<Strings>& where, const std::string& place) {
    std::vector<RecordingPlan*> found;
    std::optional<std::string> unknown;
    bool is_for_excluded = false;
    Strings wanted;
    for (const auto& [name, levels] : where) {
      if (name != "subject" && !factor_named(name)) unknown = name;
      for (const std::string& id : protocol_.subjects.exclude)
        is_for_excluded = is_for_excluded || (name == "subject" && is_among(id, levels));
      wanted.push_back(fmt::format("{} {}", name, quote_list(levels)));
    }
    for (SubjectPlan& subject : plan_.subjects) {
      for (RecordingPlan& recording : subject.recordings) {
        const auto fits = [&](const auto& part) {
          const auto factor = factor_named(part.first);
          return part.first == "subject" ? is_among(subject.id, part.second)
                                         : !factor || is_among(recording.levels[*factor], part.second);
        };
        if (std::all_of(where.begin(), where.end(), fits)) found.push_back(&recording);
      }
    }
    if (unknown && is_whole_)
      problems_.add("{}: {} is neither the subject nor a factor{}", place, quote(*unknown),
                    plan_.factors.empty() ? "" : suggest(*unknown, plan_.factors));
    else if (unknown && !found.empty())
      problems_.add(R"({}: it is for a level of {}, and "analyze" knows no factors; use "run")", place,
                    quote(*unknown));
    else if (found.empty() && is_whole_ && !is_for_excluded)
      problems_.add("{}: no recording has {}; correct it, with any leading zeros, or take it out", place,
                    join(wanted, " and "));
    return found;
  }

  const Protocol& protocol_;
  bool is_whole_;
  StudyPlan& plan_;
  Problems& problems_;
};

}  // namespace

void add_corrections(const Protocol& protocol, PlanReach reach, StudyPlan& plan, Problems& problems) {
  Corrector corrector(protocol, reach, plan, problems);
  try {
    corrector.add_overrides();
    if (protocol.subjects.edits) corrector.add_edits(*protocol.subjects.edits);
  } catch (const Error& error) {
    problems.add("{}", error.what());
  }
}

}  // namespace kardia
