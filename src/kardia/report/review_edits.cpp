#include "kardia/report/review_edits.hpp"

#include <algorithm>

#include "kardia/containers/encoding.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

bool name_fits(const Bindings& given, const Bindings& identity) {
  return std::all_of(given.begin(), given.end(), [&](const auto& part) {
    return identity.contains(part.first) && same_text(identity.at(part.first), as_utf8(part.second));
  });
}

}  // namespace

// Without the setting, files at the usual place are read all the same, lest the page replace them.
ReviewEdits::ReviewEdits(const Protocol& protocol, Strings factors)
    : is_set_(protocol.subjects.edits.has_value()),
      pattern_(protocol.subjects.edits.value_or("edits/{subject}.csv")),
      factors_(std::move(factors)) {
  for (const PatternMatch& match : expand_pattern(protocol.folder, pattern_)) {
    const std::string name = as_utf8(match.file);
    files_.push_back({name, match.values, read_edits(protocol.folder / match.file, name)});
  }
}

Bindings ReviewEdits::identity_of(const SubjectPlan& subject, const RecordingPlan& recording) const {
  Bindings identity{{"subject", subject.id}};
  for (std::size_t f = 0; f < factors_.size(); ++f) identity[factors_[f]] = recording.levels[f];
  return identity;
}

std::string ReviewEdits::file_as_json(const File& file, const SubjectPlan& subject) const {
  Strings columns;
  if (!file.given.contains("subject")) columns.emplace_back("subject");
  for (const std::string& factor : factors_)
    if (!file.given.contains(factor)) columns.push_back(factor);
  Strings rows;
  for (const EditRow& row : file.rows) {
    Bindings wanted = file.given;
    JsonObject where;
    for (const auto& [heading, level] : row.where) {
      std::string name = heading;
      for (const std::string& factor : factors_)
        if (lower(factor) == lower(heading)) name = factor;
      add_unique(columns, name);
      where.text(name, level);
      wanted.emplace(name, level);
    }
    Numbers recordings;
    for (std::size_t i = 0; i < subject.recordings.size(); ++i)
      if (name_fits(wanted, identity_of(subject, subject.recordings[i]))) recordings.push_back(real(i));
    rows.push_back(JsonObject()
                       .raw("where", where.close())
                       .numbers("recordings", recordings)
                       .text("action", row.edit.action_name())
                       .number("start", row.edit.start_s)
                       .number("end", row.edit.end_s)
                       .text("note", row.edit.note)
                       .close());
  }
  return JsonObject()
      .text("name", file.name)
      .flag("is_shared", !file.given.contains("subject"))
      .texts("columns", columns)
      .raw("rows", json_list(rows))
      .close();
}

std::string ReviewEdits::as_json(const SubjectPlan& subject) const {
  Strings names;
  Strings files;
  Numbers targets;
  const auto include = [&](const File& file) {
    if (!contains(names, file.name)) files.push_back(file_as_json(file, subject));
    add_unique(names, file.name);
    return real(index_of(names, file.name).value_or(0));
  };
  for (const RecordingPlan& recording : subject.recordings) {
    const Bindings identity = identity_of(subject, recording);
    std::optional<double> target;
    for (const File& file : files_)
      if (name_fits(file.given, identity)) target = include(file);
    if (!target) {
      File fresh{.name = fill_pattern(replace_all(pattern_, "*", "edits"), identity)};
      for (const std::string& name : placeholders_of(pattern_)) fresh.given[name] = "";
      target = include(fresh);
    }
    targets.push_back(*target);
  }
  return JsonObject()
      .flag("is_set", is_set_)
      .text("pattern", pattern_)
      .raw("files", json_list(files))
      .numbers("targets", targets)
      .close();
}

}  // namespace kardia
