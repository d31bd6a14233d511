#include "kardia/protocol/plan.hpp"

#include <set>
#include <utility>

#include "kardia/decode/encoding.hpp"
#include "kardia/decode/tidy_table.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {
namespace {

using LevelsBySubject = std::map<std::string, Strings>;

LevelsBySubject read_subject_table(const Protocol& protocol) {
  const Table table = to_table(read_headed_sheet(read_file(protocol.folder / *protocol.subjects.table)));
  const auto key = std::find_if(table.columns().begin(), table.columns().end(),
                                [](const std::string& name) { return parse_heading(name).names_subject(); });
  if (key == table.columns().end())
    fail(R"(it needs a column "subject" or "participant_id", and has {})", quote_list(table.columns()));
  std::vector<std::size_t> columns;
  for (const std::string& factor : protocol.subjects.factors) columns.push_back(table.column(factor));
  LevelsBySubject levels;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto [entry, is_new] = levels.try_emplace(table.text(row, table.column(*key)));
    if (!is_new) fail("it lists subject {} twice; keep one row", quote(entry->first));
    for (const std::size_t column : columns) entry->second.push_back(table.text(row, column));
  }
  return levels;
}

class Planner {
 public:
  explicit Planner(const Protocol& protocol) : protocol_(protocol), settings_(protocol.subjects) {}

  StudyPlan plan() {
    if (settings_.beats.empty())
      fail<UsageError>(
          R"(subjects.beats is missing; name the beat files, as in "subjects": {{"beats": "ibi/{{subject}}.txt"}})");
    name_factors();
    problems_.refuse_if_any();
    for (const std::string& pattern : settings_.beats) add_pattern(pattern);
    leave_out_excluded();
    if (settings_.table) add_table_levels();
    for (auto& [id, recordings] : found_) add_subject(id, std::move(recordings));
    std::sort(plan_.subjects.begin(), plan_.subjects.end(),
              [](const SubjectPlan& a, const SubjectPlan& b) { return natural_less(a.id, b.id); });
    check_study(protocol_, plan_, problems_);
    problems_.refuse_if_any();
    if (plan_.subjects.empty()) fail<UsageError>("subjects.exclude leaves no subject");
    return std::move(plan_);
  }

 private:
  static Strings factors_in(std::string_view pattern) {
    Strings names = placeholders_of(pattern);
    std::erase(names, "subject");
    return names;
  }

  void name_factors() {
    placeholders_ = factors_in(settings_.beats.front());
    for (const std::string& pattern : settings_.beats) {
      const Strings names = factors_in(pattern);
      if (!std::is_permutation(names.begin(), names.end(), placeholders_.begin(), placeholders_.end()))
        problems_.add("subjects.beats: {} must have the same placeholders as {}", quote(pattern),
                      quote(settings_.beats.front()));
    }
    plan_.factors = placeholders_;
    plan_.factors.insert(plan_.factors.end(), settings_.factors.begin(), settings_.factors.end());
    std::set<std::string> seen;
    for (const std::string& factor : plan_.factors) {
      if (is_reserved_column(factor) || !seen.insert(lower(factor)).second)
        problems_.add("subjects: the factor {} has the name of another column of the results; rename it",
                      quote(factor));
    }
    for (const std::string& name : factors_in(settings_.events.value_or(""))) {
      if (!contains(plan_.factors, name))
        problems_.add(
            "subjects.events: {{{}}} is neither the subject nor a factor; use * for a part that does not "
            "matter",
            name);
    }
  }

  void add_pattern(const std::string& pattern) {
    std::vector<PatternMatch> matches = expand_pattern(protocol_.folder, pattern);
    std::erase_if(matches, [&](const PatternMatch& match) {
      return match.file != pattern && (match.file == settings_.table || match.file == settings_.events);
    });
    if (matches.empty())
      problems_.add("subjects.beats: no file matches {}; paths are relative to the protocol's folder, {}",
                    quote(pattern), quote((protocol_.folder / ".").lexically_normal().native()));
    bool has_warned = false;
    for (PatternMatch& match : matches) {
      const std::string id = match.values.contains("subject") ? match.values["subject"] : stem_of(match.file);
      RecordingPlan recording{.beats = match.file};
      for (const std::string& name : placeholders_) recording.levels.push_back(match.values[name]);
      if (match.is_ambiguous && !std::exchange(has_warned, true)) {
        plan_.warnings.push_back(
            fmt::format("{} fits {} in several ways, and was taken for subject {}; spell out more of the "
                        "pattern if that is wrong",
                        match.file, quote(pattern), quote(id)));
      }
      found_[id].push_back(std::move(recording));
    }
  }

  void leave_out_excluded() {
    for (const std::string& id : settings_.exclude) {
      if (found_.erase(id) == 0)
        plan_.warnings.push_back(fmt::format("subjects.exclude names {}, who has no file", quote(id)));
    }
  }

  void add_table_levels() {
    LevelsBySubject table;
    try {
      table = naming_file(*settings_.table, [&] { return read_subject_table(protocol_); });
    } catch (const Error& error) {
      return problems_.add("{}", error.what());
    }
    for (auto& [id, recordings] : found_) {
      auto row = table.extract(as_utf8(id));
      if (!row) row = table.extract("sub-" + as_utf8(id));  // as BIDS writes it
      if (!row && !settings_.factors.empty())
        problems_.add(
            "{} has no row for subject {}; add one, with any leading zeros, or list the subject in "
            "subjects.exclude",
            *settings_.table, quote(id));
      if (row)
        for (RecordingPlan& recording : recordings)
          recording.levels.insert(recording.levels.end(), row.mapped().begin(), row.mapped().end());
    }
    Strings without_files;
    for (const auto& [id, levels] : table)
      if (!contains(settings_.exclude, id)) without_files.push_back(id);
    if (!without_files.empty())
      plan_.warnings.push_back(
          fmt::format("{} lists subjects who have no file: {}", *settings_.table, quote_list(without_files)));
  }

  void add_subject(const std::string& id, std::vector<RecordingPlan> recordings) {
    std::stable_sort(recordings.begin(), recordings.end(),
                     [](const RecordingPlan& a, const RecordingPlan& b) {
                       return std::lexicographical_compare(a.levels.begin(), a.levels.end(), b.levels.begin(),
                                                           b.levels.end(), natural_less);
                     });
    for (std::size_t i = 0; i < recordings.size(); ++i) {
      RecordingPlan& recording = recordings[i];
      recording.levels.resize(plan_.factors.size());
      Bindings values{{"subject", id}};
      for (std::size_t f = 0; f < plan_.factors.size(); ++f) values[plan_.factors[f]] = recording.levels[f];
      find_events(protocol_, values, recording);
      for (std::string& level : recording.levels) level = as_utf8(level);
      if (i > 0 && recording.levels == recordings[i - 1].levels) {
        problems_.add(
            "subjects.beats: {} and {} are both the recording of subject {}; tell them apart with a "
            "placeholder such as {{visit}}",
            recordings[i - 1].beats, recording.beats, quote(id));
      }
    }
    plan_.subjects.push_back({as_utf8(id), std::move(recordings)});
  }

  const Protocol& protocol_;
  const SubjectSettings& settings_;
  Strings placeholders_;
  std::map<std::string, std::vector<RecordingPlan>> found_;
  StudyPlan plan_;
  Problems problems_;
};

}  // namespace

void find_events(const Protocol& protocol, const Bindings& values, RecordingPlan& recording) {
  if (!protocol.subjects.events) return;
  const std::string& pattern = *protocol.subjects.events;
  recording.events = fill_pattern(pattern, values);
  if (recording.events->find('*') == std::string::npos) return;
  const std::vector<PatternMatch> matches = expand_pattern(protocol.folder, pattern, values);
  if (matches.size() == 1)
    recording.events = matches.front().file;
  else
    recording.problem = fmt::format("{}: {} files match, where one is needed; mend subjects.events",
                                    *recording.events, matches.size());
}

StudyPlan plan_study(const Protocol& protocol) { return Planner(protocol).plan(); }

}  // namespace kardia
