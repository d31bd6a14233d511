#include "kardia/protocol/finding.hpp"

#include <set>

#include "kardia/protocol/start_in_name.hpp"
#include "kardia/text/unicode.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

// Such as subject "O_1" at visit "pre", which nobody would take for subject "O" at visit "1_pre".
bool is_natural_reading(const std::string& id, const Strings& levels) {
  const std::size_t number = id.find_first_of("0123456789");
  return number != std::string::npos && id.find_first_not_of("0123456789", number) == std::string::npos &&
         !levels.empty() && std::all_of(levels.begin(), levels.end(), [](const std::string& level) {
           return is_letter(level.front()) && level.find_first_of("_- ") == std::string::npos;
         });
}

Strings factors_of_pattern(const Protocol& protocol, std::size_t index) {
  Strings names = placeholders_of(protocol.subjects.beats[index]);
  for (const auto& [name, level] : protocol.subjects.details_of(index).levels) names.push_back(name);
  for (const auto& [name, column] : protocol.beats.split_by) names.push_back(name);
  std::erase_if(names, [](const std::string& name) {
    return is_one_of(name, {"subject", start_placeholder, part_placeholder});
  });
  return names;
}

struct Match {
  std::size_t pattern;
  PatternMatch match;
};

std::set<Path> ignored_files(const Protocol& protocol) {
  std::set<Path> ignored;
  for (const std::string& pattern : protocol.subjects.ignore)
    for (const PatternMatch& match : expand_pattern(protocol.folder, pattern))
      ignored.insert(Path(match.file).lexically_normal());
  return ignored;
}

// A part whose start is mistyped fits no pattern, and would go missing in silence.
void warn_of_unread_starts(const Protocol& protocol, const std::vector<Match>& matches, Strings& warnings) {
  const std::string start = fmt::format("{{{}}}", start_placeholder);
  for (std::string pattern : protocol.subjects.beats) {
    const std::size_t place = pattern.find(start);
    if (place == std::string::npos) continue;
    std::set<Path> known = ignored_files(protocol);
    for (const Match& one : matches) known.insert(Path(one.match.file).lexically_normal());
    for (const PatternMatch& match :
         expand_pattern(protocol.folder, pattern.replace(place, start.size(), "*")))
      if (!known.contains(Path(match.file).lexically_normal()))
        add_unique(warnings,
                   fmt::format("{} was left out, because its name has no date or time at {}; correct "
                               "the name, or list it in subjects.ignore",
                               as_utf8(match.file), start));
  }
}

std::vector<Match> match_patterns(const Protocol& protocol, Problems& problems) {
  const SubjectSettings& settings = protocol.subjects;
  const std::set<Path> ignored = ignored_files(protocol);
  std::vector<Match> matches;
  for (std::size_t i = 0; i < settings.beats.size(); ++i) {
    const std::string& pattern = settings.beats[i];
    const std::size_t before = matches.size();
    for (PatternMatch& match : expand_pattern(protocol.folder, pattern)) {
      const bool is_another_input =
          match.file != pattern &&
          (match.file == settings.table || match.file == settings.events || match.file == settings.edits);
      if (!is_another_input && (ignored.empty() || !ignored.contains(Path(match.file).lexically_normal())))
        matches.push_back({i, std::move(match)});
    }
    if (matches.size() == before)
      problems.add("subjects.beats: no file matches {}; paths are relative to the protocol's folder, {}",
                   quote(pattern), quote(path_text((protocol.folder / ".").lexically_normal())));
  }
  return matches;
}

// Of two patterns for one file, the more limited wins, unless their fixed levels make two recordings of it.
void drop_looser_matches(const SubjectSettings& settings, std::vector<Match>& matches) {
  if (settings.beats.size() < 2) return;
  std::map<std::string, Indices> patterns_of_file;
  for (const Match& one : matches) patterns_of_file[one.match.file].push_back(one.pattern);
  std::erase_if(matches, [&](const Match& one) {
    const Indices& rivals = patterns_of_file[one.match.file];
    return rivals.size() > 1 && std::any_of(rivals.begin(), rivals.end(), [&](std::size_t other) {
             const auto own_levels = settings.details_of(one.pattern).levels;
             const auto other_levels = settings.details_of(other).levels;
             const bool serves_twice =
                 !own_levels.empty() && !other_levels.empty() && own_levels != other_levels;
             return !serves_twice && limited_placeholders(settings.beats[other]) >
                                         limited_placeholders(settings.beats[one.pattern]);
           });
  });
}

bool starts_earlier(const FilePart& a, const FilePart& b) {
  const auto moment = [](const FilePart& part) {
    const StartTime start = parse_timestamp(part.start.value_or("")).value_or(StartTime{});
    return start.day.value_or(start.possible_days.empty() ? 0 : start.possible_days.front()) * day_s +
           start.clock_s.value_or(0);
  };
  return a.start && b.start && a.start != b.start ? moment(a) < moment(b) : natural_less(a.part, b.part);
}

class Finder {
 public:
  Finder(const Protocol& protocol, const Strings& factors, StudyPlan& plan, Problems& problems)
      : protocol_(protocol), found_{.factors = factors}, plan_(plan), problems_(problems) {}

  FoundRecordings find() {
    std::vector<Match> matches = match_patterns(protocol_, problems_);
    warn_of_unread_starts(protocol_, matches, plan_.warnings);
    for (const std::string& name : found_.factors)
      if (name.starts_with('$'))
        plan_.warnings.push_back(fmt::format(
            "subjects.beats: {{{}}} was taken for a factor; did you mean {{$part}} or {{$start}}?", name));
    drop_looser_matches(protocol_.subjects, matches);
    for (Match& one : matches) add_file(one.pattern, one.match);
    return std::move(found_);
  }

 private:
  void add_file(std::size_t pattern, PatternMatch& match) {
    Bindings& values = match.values;
    for (const auto& [name, level] : protocol_.subjects.details_of(pattern).levels) values[name] = level;
    values.try_emplace("subject", stem_of(match.file));
    FilePart part{.file = match.file};
    if (const auto start = values.extract(start_placeholder))
      part.start = parse_start_in_name(start.mapped());
    if (const auto number = values.extract(part_placeholder)) part.part = number.mapped();
    if (match.is_ambiguous) warn_of_ambiguity(pattern, match);
    const Named<std::string>& split_by = protocol_.beats.split_by;
    if (split_by.empty()) return add_recording(pattern, values, part);
    try {
      add_unique(plan_.split_files, as_utf8(match.file));
      for (const auto& rows : naming_file(match.file, [&] {
             return split_table(protocol_.folder / match.file, split_by, table_options(protocol_.beats));
           })) {
        for (std::size_t i = 0; i < split_by.size(); ++i) values[split_by[i].first] = rows->cells[i];
        part.rows = rows;
        add_recording(pattern, values, part);
      }
    } catch (const Error& error) {
      problems_.add("{}", error.what());
    }
  }

  void warn_of_ambiguity(std::size_t pattern, PatternMatch& match) {
    Strings levels;
    for (const std::string& name : found_.factors)
      if (match.values.contains(name)) levels.push_back(match.values[name]);
    if (is_natural_reading(match.values["subject"], levels) || !warned_.insert(pattern).second) return;
    plan_.warnings.push_back(
        fmt::format("{} fits {} in several ways, and was taken for subject {}; spell out more of the pattern "
                    "if that is wrong",
                    match.file, quote(protocol_.subjects.beats[pattern]), quote(match.values["subject"])));
  }

  void add_recording(std::size_t pattern, const Bindings& values, const FilePart& part) {
    const auto& form = protocol_.subjects.id;
    std::vector<FoundRecording>& own =
        found_.by_id[form ? fill_pattern(*form, values) : values.at("subject")];
    const auto is_part = [](const FilePart& one) { return one.start || !one.part.empty(); };
    const auto whole = std::find_if(own.begin(), own.end(), [&](const FoundRecording& other) {
      const std::vector<FilePart>& parts = other.plan.parts;
      return other.values == values && (is_part(part) || is_part(parts.front())) &&
             std::none_of(parts.begin(), parts.end(), [&](const FilePart& one) {
               return one.start == part.start && one.part == part.part;
             });
    });
    if (whole != own.end()) {
      std::vector<FilePart>& parts = whole->plan.parts;
      parts.insert(std::upper_bound(parts.begin(), parts.end(), part, starts_earlier), part);
      whole->plan.beats = parts.front().file;
      return;
    }
    FoundRecording& added =
        own.emplace_back(FoundRecording{values, {.beats = part.file, .parts = {part}, .pattern = pattern}});
    for (const std::string& name : found_.factors) added.plan.levels.push_back(values.at(name));
  }

  const Protocol& protocol_;
  FoundRecordings found_;
  StudyPlan& plan_;
  Problems& problems_;
  std::set<std::size_t> warned_;
};

}  // namespace

Strings factors_of_patterns(const Protocol& protocol, Problems& problems) {
  const Strings& patterns = protocol.subjects.beats;
  Strings factors = factors_of_pattern(protocol, 0);
  for (std::size_t i = 1; i < patterns.size(); ++i) {
    const Strings names = factors_of_pattern(protocol, i);
    if (!std::is_permutation(names.begin(), names.end(), factors.begin(), factors.end()))
      problems.add(
          R"(subjects.beats: {} must have the same placeholders as {}; give it any that its names lack under "levels")",
          quote(patterns[i]), quote(patterns.front()));
  }
  const Strings in_id = placeholders_of(protocol.subjects.id.value_or("{subject}"));
  if (!contains(in_id, "subject"))
    problems.add("subjects.id needs {{subject}}, as in \"{{group}}-{{subject}}\"");
  for (const std::string& name : in_id)
    if (name != "subject" && !contains(factors, name))
      problems.add("subjects.id: {{{}}} is no factor of subjects.beats{}", name, suggest(name, factors));
  return factors;
}

FoundRecordings find_recordings(const Protocol& protocol, const Strings& factors, StudyPlan& plan,
                                Problems& problems) {
  return Finder(protocol, factors, plan, problems).find();
}

void EventTables::find_rows(const Bindings& values, RecordingPlan& recording, Problems& problems) {
  const Named<std::string>& split_by = protocol_.events.split_by;
  if (split_by.empty() || !recording.events || !recording.problem.empty()) return;
  const std::string& name = *recording.events;
  const auto [file, is_new] = files_.try_emplace(name);
  try {
    if (is_new)
      for (const auto& rows : naming_file(name, [&] {
             return split_table(protocol_.folder / name, split_by, table_options(protocol_.events));
           }))
        file->second.parts[rows->cells] = rows;
  } catch (const Error& error) {
    problems.add("{}", error.what());
  }
  Strings cells;
  for (const auto& [factor, column] : split_by) cells.push_back(as_utf8(values.at(factor)));
  if (const auto rows = file->second.parts.find(cells); rows != file->second.parts.end()) {
    recording.event_rows = rows->second;
    file->second.is_used = true;
  } else {
    recording.problem =
        fmt::format("{}: it has no rows for {}; add them, or list the subject in subjects.exclude", name,
                    quote_list(cells));
  }
}

void EventTables::finish(StudyPlan& plan, Problems& problems) const {
  for (const auto& [name, file] : files_) {
    add_unique(plan.split_files, as_utf8(name));
    if (!file.is_used && !file.parts.empty())
      problems.add(
          "events.split_by: no recording has rows in {}, which has such as {}; write the ids and the levels "
          "as the beats have them",
          name, quote_list(file.parts.begin()->first));
  }
}

}  // namespace kardia
