// Looks through a folder, and writes a commented protocol for what it finds.
#include <nlohmann/json.hpp>
#include <set>

#include "kardia/analysis/subject.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/onboarding/bids_dataset.hpp"
#include "kardia/onboarding/findings.hpp"
#include "kardia/onboarding/init.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/system/log.hpp"

namespace kardia {
namespace {

namespace fs = std::filesystem;

bool names_a_level(const std::string& pattern, const StudyPlan& plan) {
  std::string spaced = pattern;
  std::replace_if(
      spaced.begin(), spaced.end(),
      [](char c) { return std::string_view("/_-.").find(c) != std::string_view::npos; }, ' ');
  const Strings words = split(spaced, ' ');
  for (std::size_t f = 0; f < plan.factors.size(); ++f) {
    for (const RecordingPlan& recording : plan.subjects.back().recordings)
      if (contains(words, recording.levels[f]) && varies_within_subjects(plan, f)) return true;
  }
  return false;
}

// A pattern that finds an event file for every recording.
std::optional<std::string> infer_events(const StudyPlan& plan, const Strings& files) {
  const auto values_of = [&](const SubjectPlan& subject, const RecordingPlan& recording) {
    Bindings values{{"subject", subject.id}};
    for (std::size_t f = 0; f < plan.factors.size(); ++f) values[plan.factors[f]] = recording.levels[f];
    return values;
  };
  const std::set<std::string> known(files.begin(), files.end());
  const SubjectPlan& first = plan.subjects.back();
  for (const std::string& file : files) {
    // One file serves everyone only if it is nobody's own.
    const auto owns_it = [&](const SubjectPlan& subject) {
      return file.find(subject.id) != std::string::npos;
    };
    if (files.size() == 1 && std::none_of(plan.subjects.begin(), plan.subjects.end(), owns_it)) return file;
    if (!owns_it(first)) continue;
    std::string by_subject = replace_all(file, first.id, "\x01");
    std::string by_all = by_subject;
    for (std::size_t f = 0; f < plan.factors.size(); ++f)
      by_all = replace_all(by_all, first.recordings[0].levels[f], "{" + plan.factors[f] + "}");
    for (const std::string& marked : {by_all, by_subject}) {
      const std::string pattern = replace_all(marked, "\x01", "{subject}");
      std::set<std::string> used;
      for (const SubjectPlan& subject : plan.subjects)
        for (const RecordingPlan& recording : subject.recordings)
          used.insert(fill_pattern(pattern, values_of(subject, recording)));
      // A file that is named for one visit does not serve the others.
      if (std::includes(known.begin(), known.end(), used.begin(), used.end()) &&
          (marked == by_all || used.size() == known.size()) && !names_a_level(pattern, plan))
        return pattern;
    }
    // Programs add the date to a log's name.
    const std::size_t id_end = by_all.find('\x01', by_all.rfind('/') + 1) + 1;
    if (id_end == 0 || id_end >= by_all.size()) continue;
    const std::string dated = replace_all(by_all.substr(0, id_end + 1), "\x01", "{subject}") + "*" +
                              path_text(Path(file).extension());
    const auto has_one = [&](const SubjectPlan& subject) {
      const std::string own = fill_pattern(dated, {{"subject", subject.id}});
      return subject.recordings.size() == 1 && !matches_wildcard(own, subject.recordings[0].beats) &&
             std::count_if(files.begin(), files.end(),
                           [&](const std::string& other) { return matches_wildcard(own, other); }) == 1;
    };
    if (std::all_of(plan.subjects.begin(), plan.subjects.end(), has_one)) return dated;
  }
  return std::nullopt;
}

// Numbers that are no codes of groups, such as ages.
bool holds_amounts(const std::string& column, std::set<std::string> levels) {
  levels.erase("");
  const auto is_number = [](const std::string& level) { return parse_number(level).has_value(); };
  const auto is_code = [](const std::string& level) { return level.size() == 1; };
  return !levels.empty() && !column.starts_with("group") &&
         std::all_of(levels.begin(), levels.end(), is_number) &&
         (levels.size() > 4 || (levels.size() > 1 && !std::all_of(levels.begin(), levels.end(), is_code)));
}

// Fills in the subjects of `protocol` with what works.
class Drafter {
 public:
  Drafter(Protocol protocol, Findings found) : protocol_(std::move(protocol)), found_(std::move(found)) {
    for (const IdForm id_form : {IdForm::whole, IdForm::bare, IdForm::whole}) {
      choose_beats(id_form);
      protocol_.subjects.events = infer_events(plan_study(protocol_), found_.events);
      if (protocol_.subjects.events || found_.events.empty()) break;
    }
    const bool has_event_files = protocol_.subjects.events.has_value();
    if (has_event_files || may_have_own_events(protocol_, protocol_.folder / found_.beats.front()))
      read_codes();
    if (!has_event_files && !found_.events.empty())
      remarks_.push_back(fmt::format(
          "Files such as {} hold events, but not one for each recording. Name them in subjects.events.",
          quote(found_.events.front())));
    if (found_.table) choose_factors();
    drop_invented_factors();
    remark_on_joined_visits();
    if (!protocol_.subjects.exclude.empty())
      remarks_.push_back(
          fmt::format("The pattern also fits {}, whose files hold no beats that can be read. They are left "
                      "out, under subjects.exclude.",
                      quote_list(protocol_.subjects.exclude)));
    if (!protocol_.subjects.ignore.empty())
      remarks_.push_back(
          fmt::format("The pattern also fits {} file(s) without beats that can be read, such as {}. They are "
                      "left out, under subjects.ignore.",
                      protocol_.subjects.ignore.size(), quote(protocol_.subjects.ignore.front())));
  }

  std::string text(const Path& prefix, const Strings& assignments) const;

 private:
  void choose_beats(IdForm id_form) {
    protocol_.subjects = {bids_patterns(found_.beats)};
    if (protocol_.subjects.beats.empty()) protocol_.subjects.beats = infer_patterns(found_.beats, id_form);
    const std::set<std::string> readable(found_.beats.begin(), found_.beats.end());
    for (const SubjectPlan& subject : plan_study(protocol_).subjects) {
      const auto is_readable = [&](const RecordingPlan& recording) {
        return readable.contains(recording.beats);
      };
      if (std::none_of(subject.recordings.begin(), subject.recordings.end(), is_readable))
        protocol_.subjects.exclude.push_back(subject.id);
      else
        for (const RecordingPlan& recording : subject.recordings)
          if (!is_readable(recording)) protocol_.subjects.ignore.push_back(recording.beats);
    }
  }

  void read_codes() {
    try {
      for (const SubjectPlan& subject : plan_study(protocol_).subjects) {
        for (RecordingPlan recording : subject.recordings) {
          recording.takes_own_events = !recording.events;
          std::set<std::string> seen;
          ++recordings_;
          for (const Event& event : load_recording(subject.id, recording, protocol_).events) {
            if (!is_block_.contains(event.code)) codes_.push_back(event.code);
            bool& is_block = is_block_.try_emplace(event.code, true).first->second;
            ++occurrences_[event.code];
            recordings_with_[event.code] += seen.contains(event.code) ? 0 : 1;
            is_block = seen.insert(event.code).second && event.duration_s.value_or(0) >= 30 && is_block;
          }
        }
      }
    } catch (const Error& error) {
      remarks_.push_back(fmt::format("The events in {} are left out, because of this: {}",
                                     quote(protocol_.subjects.events.value_or("the recordings")),
                                     error.what()));
      protocol_.subjects.events.reset();
      codes_.clear();
    }
  }

  // A column whose levels mostly repeat is a factor; an age is not.
  void choose_factors() {
    for (const std::string& column : found_.table_columns)
      if (column != "subject") rename_placeholder(column, column + "_in_name");
    Protocol trial = protocol_;
    trial.subjects.table = found_.table;
    for (const std::string& column : found_.table_columns) {
      trial.subjects.factors = protocol_.subjects.factors;
      trial.subjects.factors.push_back(column);
      if (parse_heading(column).names_subject() || is_reserved_column(column)) continue;
      try {
        const StudyPlan plan = plan_study(trial);
        std::set<std::string> levels;
        for (const SubjectPlan& subject : plan.subjects) levels.insert(subject.recordings[0].levels.back());
        if (holds_amounts(column, levels)) {
          protocol_.subjects.covariates.push_back(column);
        } else if (levels.contains("")) {
          remarks_.push_back(
              fmt::format("The column {} of {} has missing values, so it is not made a factor.",
                          quote(column), *found_.table));
        } else if (column == "group" || contains(plan.factors, column + "_in_name") ||
                   (levels.size() > 1 && 2 * levels.size() <= plan.subjects.size()))
          protocol_.subjects.factors = trial.subjects.factors;
        protocol_.subjects.table = found_.table;
      } catch (const Error& error) {
        return remarks_.push_back(fmt::format("The column {} of {} is left out, because of this: {}",
                                              quote(column), *found_.table,
                                              split(error.what(), '\n').front()));
      }
    }
  }

  // With an empty `name`, it becomes a wildcard.
  void rename_placeholder(const std::string& old, const std::string& name) {
    const auto rename = [&](std::string& pattern) {
      pattern = replace_all(pattern, "{" + old + "}", name.empty() ? "*" : "{" + name + "}");
      if (!name.empty()) pattern = replace_all(pattern, "{" + old + ":", "{" + name + ":");
    };
    std::for_each(protocol_.subjects.beats.begin(), protocol_.subjects.beats.end(), rename);
    if (protocol_.subjects.events) rename(*protocol_.subjects.events);
  }

  // A factor from the file names gives way to a column of the subject table that says the same.
  void drop_invented_factors() {
    const StudyPlan plan = plan_study(protocol_);
    const std::size_t invented = plan.factors.size() - protocol_.subjects.factors.size();
    for (std::size_t f = 0; f < invented; ++f) {
      bool is_within = false;
      for (const SubjectPlan& subject : plan.subjects)
        is_within = is_within || subject.recordings.front().levels[f] != subject.recordings.back().levels[f];
      if (is_within && plan.factors[f].starts_with("group"))
        remarks_.emplace_back(
            "Some ids occur in more than one group, and are taken for one person. If they are different "
            "people, set subjects.id to \"{group}-{subject}\".");
      for (std::size_t column = invented; column < plan.factors.size() && !is_within; ++column) {
        std::map<std::string, std::set<std::string>> named_by_level;
        for (const SubjectPlan& subject : plan.subjects)
          named_by_level[subject.recordings[0].levels[column]].insert(subject.recordings[0].levels[f]);
        if (std::all_of(named_by_level.begin(), named_by_level.end(),
                        [](const auto& level) { return level.second.size() == 1; }))
          rename_placeholder(plan.factors[f], "");
      }
    }
  }

  // Such as s01pre and s01post, which no pattern can divide.
  void remark_on_joined_visits() {
    std::map<std::string, std::string> id_by_stem;
    for (const SubjectPlan& subject : plan_study(protocol_).subjects) {
      const std::size_t end = subject.id.find_last_of("0123456789") + 1;
      const auto [twin, is_new] = id_by_stem.try_emplace(subject.id.substr(0, end), subject.id);
      if (end == 0 || is_new) continue;
      return remarks_.push_back(
          fmt::format("{} and {} are taken for two people. If they are one, put a _ after the number in the "
                      "files' names.",
                      quote(twin->second), quote(subject.id)));
    }
  }

  std::string epochs_text() const;

  Protocol protocol_;
  Findings found_;
  Strings codes_, remarks_;
  std::size_t recordings_ = 0;
  std::map<std::string, std::size_t> recordings_with_, occurrences_;
  std::map<std::string, bool> is_block_;  // it occurs once, and lasts long enough to be an epoch
};

std::string comment(std::string text) {
  for (char& c : text)
    if (static_cast<unsigned char>(c) < ' ') c = ' ';
  return "  // " + as_utf8(text) + "\n";
}

// For "start rest" or "rest_start": the block's name, and the code that ends it.
std::optional<std::pair<std::string, std::string>> bounded_block(const std::string& code,
                                                                 const Strings& codes) {
  const std::size_t at = lower(code).find("start");
  if (at == std::string::npos) return std::nullopt;
  const auto with = [&](std::string_view word) { return std::string(code).replace(at, 5, word); };
  const std::string rest = with("");
  const std::size_t first = rest.find_first_not_of(" _-/");
  for (const std::string& other : codes) {
    if (first != std::string::npos &&
        (lower(other) == lower(with("end")) || lower(other) == lower(with("stop"))))
      return std::pair(rest.substr(first, rest.find_last_not_of(" _-/") + 1 - first), other);
  }
  return std::nullopt;
}

std::string Drafter::epochs_text() const {
  if (codes_.empty())
    return comment("The whole recording is analysed. For a part of it:") +
           comment(R"("epochs": [{"name": "rest", "start": 60, "end": 360}],)");
  std::string text = comment("Event codes: " + quote_list(codes_));
  Strings blocks;
  for (const std::string& code : codes_)
    if (is_block_.at(code) && !code.empty() && recordings_with_.at(code) == recordings_)
      blocks.push_back(
          fmt::format(R"(    {{"name": {0}, "event": {0}, "end": "duration"}})", json_text(code)));
  for (const std::string& code : codes_) {
    const auto bounds = bounded_block(code, codes_);
    if (bounds && occurrences_.at(code) == recordings_ && recordings_with_.at(code) == recordings_ &&
        recordings_with_.at(bounds->second) == recordings_ && !is_block_.at(code))
      blocks.push_back(fmt::format(R"(    {{"name": {}, "event": {}, "until": {}}})",
                                   json_text(bounds->first), json_text(code), json_text(bounds->second)));
  }
  if (!blocks.empty())
    text += "  \"epochs\": [\n" + join(blocks, ",\n") + "\n  ],\n";
  else
    text += comment("The whole recording is analysed. For the five minutes after an event:") +
            comment(fmt::format(R"("epochs": [{{"name": {0}, "event": {0}, "start": 0, "end": 300}}],)",
                                json_text(codes_.front())));
  return text + comment("For the response to events:") +
         comment(fmt::format(
             R"("pcr": [{{"name": "response", "conditions": [{}], "baseline": "steps", "start": -3, "end": 12, "step": 0.5}}],)",
             json_text(codes_.back())));
}

std::string Drafter::text(const Path& prefix, const Strings& assignments) const {
  const SubjectSettings& subjects = protocol_.subjects;
  const auto placed = [&](const std::string& file) {
    return as_utf8(path_text((prefix / file).lexically_normal()));
  };
  Json json{{"subjects", {{"beats", Json::array()}}}};
  for (const std::string& pattern : subjects.beats) json["subjects"]["beats"].push_back(placed(pattern));
  if (subjects.beats.size() == 1) json["subjects"]["beats"] = placed(subjects.beats.front());
  if (subjects.events) json["subjects"]["events"] = placed(*subjects.events);
  if (subjects.table)
    json["subjects"].update({{"table", placed(*subjects.table)}, {"factors", subjects.factors}});
  if (!subjects.covariates.empty()) json["subjects"]["covariates"] = subjects.covariates;
  for (const std::string& file : subjects.ignore) json["subjects"]["ignore"].push_back(placed(file));
  if (!subjects.exclude.empty()) json["subjects"]["exclude"] = subjects.exclude;
  json.update(
      parse_json(R"({"artifacts": {"rule": "running_mean", "action": "remove"}, "hrv": true, "dfa": true})"));
  for (const std::string& assignment : assignments)
    assign_setting(json, assignment, defaults_for_assignments());
  const std::map<std::string, std::string> help{
      {"subjects",
       fmt::format(
           "{} file(s) hold beats. Every placeholder but {{subject}} is a factor; rename it as you like.",
           found_.beats.size())},
      {"artifacts", R"(Under strong breathing arrhythmia, use the rule "adaptive".)"},
      {"hrv", R"(A stage takes false, true or an object. "kardia-cli schema" lists every setting.)"}};
  std::string text = "{\n" + comment("Paths are relative to this file.");
  for (const auto& [key, value] : json.items()) {
    if (key == "version") continue;
    if (help.contains(key)) text += comment(help.at(key));
    text += fmt::format("  {}: {},\n", json_text(key), replace_all(value.dump(2), "\n", "\n  "));
    if (key != "subjects") continue;
    for (std::size_t i = 0; i < std::min<std::size_t>(found_.problems.size(), 20); ++i)
      text += comment("Not read: " + found_.problems[i]);
    for (const std::string& remark : remarks_) text += comment(remark);
    if (!json.contains("epochs")) text += epochs_text();
  }
  for (const std::string& remark : remarks_) log_warning(remark);
  return text + "  \"version\": 1\n}\n";
}

}  // namespace

std::string protocol_for_folder(const Path& source, const Path& output, const Strings& assignments) {
  Protocol protocol = load_protocol(std::nullopt, assignments);
  protocol.folder = source;
  Findings found = look_through(protocol);
  // Without beats, each message may name the setting that is needed.
  const std::size_t shown = found.beats.empty() ? 10 : (found.problems.size() > 1 ? 0 : 1);
  for (std::size_t i = 0; i < found.problems.size(); ++i)
    (i < shown ? log_warning : log_detail)(found.problems[i]);
  if (found.problems.size() > shown)
    log_warning(fmt::format(
        "{} other file(s) hold no beats that can be read, and --verbose lists them; the first is {}",
        found.problems.size() - shown, found.problems[shown]));
  if (found.beats.empty())
    fail("no file in {} holds beats that can be read; give any setting that is named above with --set",
         path_text(source));
  try {
    return Drafter(protocol, std::move(found))
        .text(fs::relative(fs::absolute(source), fs::absolute(output)), assignments);
  } catch (const UsageError& error) {
    fail(
        "the names in {} follow no one pattern; keep the beat files in a folder of their own, or write "
        "subjects.beats by hand\n{}",
        path_text(source), error.what());
  }
}

}  // namespace kardia
