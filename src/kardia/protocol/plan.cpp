#include "kardia/protocol/plan.hpp"

#include <set>
#include <utility>

#include "kardia/containers/encoding.hpp"
#include "kardia/input/input_file.hpp"
#include "kardia/protocol/corrections.hpp"
#include "kardia/protocol/finding.hpp"
#include "kardia/protocol/own_measures.hpp"
#include "kardia/protocol/subject_table.hpp"
#include "kardia/protocol/summaries.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

class Planner {
 public:
  explicit Planner(const Protocol& protocol) : protocol_(protocol), settings_(protocol.subjects) {}

  StudyPlan plan() {
    if (settings_.beats.empty())
      fail<UsageError>(
          R"(subjects.beats is missing; name the beat files, as in "subjects": {{"beats": "ibi/{{subject}}.txt"}})");
    name_factors();
    problems_.refuse_if_any();
    found_ = find_recordings(protocol_, placeholders_, plan_, problems_).by_id;
    leave_out_excluded();
    if (settings_.table) add_table_levels();
    for (auto& [id, recordings] : found_) add_subject(id, std::move(recordings));
    event_tables_.finish(plan_, problems_);
    std::sort(plan_.subjects.begin(), plan_.subjects.end(),
              [](const SubjectPlan& a, const SubjectPlan& b) { return natural_less(a.id, b.id); });
    note_missing_levels();
    note_similar_levels();
    add_corrections(protocol_, PlanReach::whole_study, plan_, problems_);
    check_summaries(protocol_, plan_.factors, problems_);
    check_study(protocol_, plan_, problems_);
    problems_.refuse_if_any();
    if (plan_.subjects.empty()) fail<UsageError>("subjects.exclude leaves no subject");
    find_absences(protocol_, plan_);
    return std::move(plan_);
  }

 private:
  static Strings factors_in(std::string_view pattern) {
    Strings names = placeholders_of(pattern);
    std::erase_if(names, [](const std::string& name) {
      return is_one_of(name, {"subject", start_placeholder});
    });
    return names;
  }

  void name_factors() {
    placeholders_ = factors_of_patterns(protocol_, problems_);
    plan_.factors = placeholders_;
    plan_.factors.insert(plan_.factors.end(), settings_.factors.begin(), settings_.factors.end());
    std::set<std::string> seen;
    for (const std::string& factor : plan_.factors) {
      if (is_reserved_column(factor) || !seen.insert(lower(factor)).second)
        problems_.add(
            "subjects: the factor {} has the name of another column of the results; rename it{}",
            quote(factor),
            contains(settings_.factors, factor) ? ", and give its heading in subjects.columns" : "");
    }
    for (const auto& [name, column] : protocol_.events.split_by)
      if (name != "subject" && !contains(plan_.factors, name))
        problems_.add("events.split_by: {} is neither the subject nor a factor{}", quote(name),
                      suggest(name, plan_.factors));
    for (const std::string& name : factors_in(settings_.events.value_or(""))) {
      if (!contains(plan_.factors, name))
        problems_.add(
            "subjects.events: {{{}}} is neither the subject nor a factor; use * for a part that does not "
            "matter",
            name);
    }
  }

  void leave_out_excluded() {
    for (const std::string& id : settings_.exclude) {
      if (std::erase_if(found_, [&](const auto& subject) { return same_text(subject.first, id); }) == 0)
        plan_.warnings.push_back(fmt::format("subjects.exclude names {}, who has no file", quote(id)));
    }
  }

  void note_level_order(const SubjectRows& table) {
    std::vector<const SubjectRow*> rows(table.size());
    for (const auto& [id, row] : table) rows[row.position] = &row;
    for (std::size_t f = 0; f < settings_.factors.size(); ++f) {
      std::set<std::string> seen{""};
      for (const SubjectRow* row : rows) {
        const std::string level = composed(as_utf8(row->levels[f]));
        if (seen.insert(level).second) plan_.level_order[settings_.factors[f]].push_back(level);
      }
    }
  }

  void add_table_levels() {
    plan_.covariates.names = settings_.covariates;
    Strings ids;
    for (const auto& [id, recordings] : found_) ids.push_back(composed(as_utf8(id)));
    SubjectRows table;
    try {
      table =
          naming_file(*settings_.table, [&] { return read_subject_table(protocol_, ids, plan_.warnings); });
    } catch (const Error& error) {
      return problems_.add("{}", error.what());
    }
    note_level_order(table);
    const Strings in_use = covariates_in_use(protocol_);
    for (auto& [id, recordings] : found_) {
      auto row = table.extract(composed(as_utf8(id)));
      if (!row) row = table.extract("sub-" + composed(as_utf8(id)));  // as BIDS writes it
      if (!row && !(settings_.factors.empty() && settings_.covariates.empty()))
        problems_.add(
            "{} has no row for subject {}; add one, with any leading zeros, or list the subject in "
            "subjects.exclude",
            *settings_.table, quote(id));
      if (!row) continue;
      const SubjectRow& known = row.mapped();
      for (auto& [values, recording] : recordings) {
        recording.levels.insert(recording.levels.end(), known.levels.begin(), known.levels.end());
        for (const std::string& name : in_use)
          recording.covariates.emplace_back(
              name, known.covariates[index_of(settings_.covariates, name).value_or(0)]);
      }
      if (!known.covariates.empty()) plan_.covariates.by_subject[as_utf8(id)] = known.covariates;
    }
    for (const auto& [id, row] : table) {
      if (id.empty() || contains(settings_.exclude, id) ||
          (id.starts_with("sub-") && contains(settings_.exclude, id.substr(4))))
        continue;
      Strings identity(1 + placeholders_.size());
      identity.front() = id;
      identity.insert(identity.end(), row.levels.begin(), row.levels.end());
      plan_.absences.push_back(
          {std::move(identity), fmt::format("{} lists this subject, who has no file", *settings_.table)});
    }
  }

  void add_subject(const std::string& id, std::vector<FoundRecording> found) {
    std::stable_sort(found.begin(), found.end(), [](const FoundRecording& a, const FoundRecording& b) {
      return std::lexicographical_compare(a.plan.levels.begin(), a.plan.levels.end(), b.plan.levels.begin(),
                                          b.plan.levels.end(), natural_less);
    });
    std::vector<RecordingPlan> recordings;
    for (std::size_t i = 0; i < found.size(); ++i) {
      RecordingPlan& recording = recordings.emplace_back(std::move(found[i].plan));
      recording.levels.resize(plan_.factors.size());
      Bindings& values = found[i].values;
      for (std::size_t f = 0; f < plan_.factors.size(); ++f) values[plan_.factors[f]] = recording.levels[f];
      find_events(protocol_, values, recording);
      event_tables_.find_rows(values, recording, problems_);
      for (std::string& level : recording.levels) level = composed(as_utf8(level));
      if (i > 0 && recording.levels == recordings[i - 1].levels) {
        problems_.add(
            "subjects.beats: {} and {} are both the recording of subject {}; tell them apart with a "
            "placeholder such as {{visit}}, or join them with {{$part}}",
            recordings[i - 1].beats, recording.beats, quote(id));
      }
    }
    plan_.subjects.push_back({as_utf8(id), std::move(recordings)});
  }

  void note_missing_levels() {
    for (std::size_t f = placeholders_.size(); f < plan_.factors.size(); ++f) {
      Strings ids;
      for (const SubjectPlan& subject : plan_.subjects)
        if (subject.recordings.front().levels[f].empty()) ids.push_back(subject.id);
      if (!ids.empty())
        plan_.warnings.push_back(
            fmt::format("{} gives no {} for subject(s) {}; they are left out of the grand averages, and of "
                        "tests by that factor",
                        *settings_.table, quote(plan_.factors[f]), quote_list(ids)));
    }
  }

  void note_similar_levels() {
    for (std::size_t f = 0; f < plan_.factors.size(); ++f) {
      Strings levels;
      for (const SubjectPlan& subject : plan_.subjects)
        for (const RecordingPlan& recording : subject.recordings)
          if (levels.size() < 100) add_unique(levels, recording.levels[f]);
      for (std::size_t a = 0; a < levels.size(); ++a)
        for (std::size_t b = 0; b < a; ++b)
          if (nearly_same(levels[a], levels[b]))
            plan_.warnings.push_back(
                fmt::format("the factor {} has both {} and {}; if they mean the same, write them alike",
                            quote(plan_.factors[f]), quote(levels[b]), quote(levels[a])));
    }
  }

  const Protocol& protocol_;
  const SubjectSettings& settings_;
  Strings placeholders_;
  std::map<std::string, std::vector<FoundRecording>> found_;
  EventTables event_tables_{protocol_};
  StudyPlan plan_;
  Problems problems_;
};

}  // namespace

const Edit* RecordingPlan::exclusion() const {
  const auto found = std::find_if(edits.begin(), edits.end(),
                                  [](const Edit& edit) { return edit.action == EditAction::exclude; });
  return found == edits.end() ? nullptr : &*found;
}

bool may_have_own_events(const Protocol& protocol, const Path& file) {
  if (file == "-") return true;
  try {
    const OpenedFile opened = open_file(file, protocol.beats, protocol.signal);
    return opened.raw || has_own_events(opened.whole());
  } catch (const Error&) {
    return true;  // so that the run says what is wrong with it
  }
}

void find_events(const Protocol& protocol, const Bindings& values, RecordingPlan& recording) {
  recording.takes_own_events = !protocol.subjects.events && !wanted_codes(protocol).empty();
  if (!protocol.subjects.events) return;
  const std::string& pattern = *protocol.subjects.events;
  recording.events = fill_pattern(pattern, values);
  if (recording.events->find('*') == std::string::npos) {
    // Its name may have an accent stored in the other way than that of the beats' file.
    for (const std::string& file :
         {*recording.events, composed(*recording.events), decomposed(*recording.events)}) {
      std::error_code error;
      if (is_ascii(file) || !std::filesystem::exists(protocol.folder / file, error)) continue;
      recording.events = file;
      break;
    }
    return;
  }
  const std::vector<PatternMatch> matches = expand_pattern(protocol.folder, pattern, values);
  if (matches.size() == 1)
    recording.events = matches.front().file;
  else
    recording.problem = fmt::format("{}: {} files match, where one is needed; mend subjects.events",
                                    *recording.events, matches.size());
}

StudyPlan plan_study(const Protocol& protocol) { return Planner(protocol).plan(); }

}  // namespace kardia
