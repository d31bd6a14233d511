#include "kardia/input/beats/marks.hpp"

#include <algorithm>

#include "kardia/model/measure.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

enum class Label { normal, abnormal, no_beat, blank, unknown };

Label label_of(std::string_view cell) {
  if (cell == "N") return Label::normal;
  if (is_beat_label(cell)) return Label::abnormal;
  if (is_missing_cell(cell)) return Label::blank;
  if (cell.size() == 1 &&
      std::string_view(R"(+~|sT*D"=p^tu[]x()@)").find(cell.front()) != std::string_view::npos)
    return Label::no_beat;
  const std::string word = lower(cell);
  if (is_one_of(word, {"normal", "sinus", "nsr", "normal beat", "nn", ".", "·", "•"})) return Label::normal;
  return is_one_of(word, {"pvc",
                          "pac",
                          "apc",
                          "vpc",
                          "ve",
                          "sve",
                          "veb",
                          "sveb",
                          "ectopic",
                          "ventricular",
                          "supraventricular",
                          "atrial",
                          "paced",
                          "fusion",
                          "artifact",
                          "artefact",
                          "noise",
                          "abnormal",
                          "missed",
                          "extra"})
             ? Label::abnormal
             : Label::unknown;
}

// A column may write all its labels in lower case, or leave the normal beats unmarked.
std::vector<Label> read_labels(const Sheet& sheet, std::size_t column) {
  std::vector<Label> labels;
  std::size_t small_n = 0;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    labels.push_back(label_of(sheet.cell(row, column)));
    small_n += sheet.cell(row, column) == "n" ? 1 : 0;
  }
  if (std::find(labels.begin(), labels.end(), Label::normal) != labels.end()) return labels;
  if (2 * std::count(labels.begin(), labels.end(), Label::blank) > std::ssize(labels)) {
    std::replace(labels.begin(), labels.end(), Label::blank, Label::normal);
  } else if (2 * small_n > labels.size()) {
    for (std::size_t row = 0; row < labels.size(); ++row)
      labels[row] = sheet.cell(row, column) == "n" ? Label::normal : Label::abnormal;
  }
  return labels;
}

Indices label_columns(const Sheet& sheet) {
  return sheet.columns_where([&](std::size_t column) { return holds_beat_labels(sheet, column); });
}

// As in "N 0.812 V": the beats that start and end each interval.
bool labels_starts_of(const Sheet& sheet, std::size_t first, std::size_t second) {
  bool differs = false;
  for (std::size_t row = 1; row < sheet.rows.size(); ++row) {
    if (sheet.cell(row, first) != sheet.cell(row - 1, second)) return false;
    differs = differs || sheet.cell(row, first) != sheet.cell(row, second);
  }
  return differs;
}

void reject(Beats& beats, std::size_t interval, Status verdict = Status::abnormal_label) {
  if (interval < beats.size() && beats.status[interval] == Status::kept) beats.status[interval] = verdict;
}

BeatClass class_of_cell(Label label, std::string_view cell) {
  if (label == Label::normal) return BeatClass::normal;
  return is_one_of(lower(cell), {"v", "pvc", "vpc", "ve", "veb", "ventricular"})
             ? BeatClass::ventricular
             : std::max(BeatClass::other, class_of_label(cell));
}

void apply_label_column(const Sheet& sheet, std::size_t column, const Placement& placement, RowsMark mark,
                        Recording& recording) {
  const std::vector<Label> labels = read_labels(sheet, column);
  const auto& rows = placement.rows;
  std::vector<BeatClass>& classes = recording.beats.classes;
  classes.resize(recording.beats.beat_s.size());
  const auto classify = [&](std::size_t beat, std::size_t row) {
    if (beat < classes.size())
      classes[beat] = std::max(classes[beat], class_of_cell(labels[row], sheet.cell(row, column)));
  };
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!rows[i]) continue;
    // The interval's other beat has the neighbouring row, unless time was lost between the two.
    const std::size_t other = mark == RowsMark::ends ? *rows[i] - 1 : *rows[i] + 1;
    const std::size_t beyond = mark == RowsMark::ends ? i - 2 : i + 2;
    const bool is_apart = beyond < rows.size() && !rows[(i + beyond) / 2] && rows[beyond] == other;
    const bool has_other = other < labels.size() && !is_apart;
    classify(mark == RowsMark::ends ? i + 1 : i, *rows[i]);
    if (has_other) classify(mark == RowsMark::ends ? i : i + 1, other);
    if (labels[*rows[i]] != Label::normal || (has_other && labels[other] != Label::normal))
      reject(recording.beats, i);
  }
  Strings unknown;
  std::size_t count = 0;
  for (std::size_t row = 0; row < labels.size(); ++row) {
    if (labels[row] != Label::unknown && labels[row] != Label::blank) continue;
    if (unknown.size() < 10) add_unique(unknown, sheet.cell(row, column));
    ++count;
  }
  if (count > 0)
    recording.notes.push_back(
        fmt::format("{} beat(s) with the unknown label(s) {} in column {} were taken for not normal", count,
                    quote_list(unknown), quote(sheet.column_name(column))));
}

enum class Flag { none, bad, good, gap, repaired };

Flag flag_named(std::string name) {
  if (name.starts_with("is") || name.starts_with("rr")) name.erase(0, 2);
  if (name.ends_with("flag") && name.size() > 4) name.resize(name.size() - 4);
  if (is_one_of(name, {"offline", "gap", "precededbygap", "missing", "dropout", "leadoff", "lost"}))
    return Flag::gap;
  if (is_one_of(name, {"blocker", "invalid", "artifact", "artefact", "artifacts", "outlier", "ectopic", "bad",
                       "noise", "noisy", "error", "exclude", "excluded", "reject", "rejected", "abnormal"}))
    return Flag::bad;
  if (is_one_of(name, {"valid", "validity", "ok", "good", "keep", "include", "included", "accept", "accepted",
                       "usable", "reliable", "normal", "quality", "signalquality", "status", "contact",
                       "skincontact", "sensorcontact", "contactstatus"}))
    return Flag::good;
  return is_one_of(name, {"interpolated", "corrected", "imputed", "edited", "rpeakoutlier"}) ? Flag::repaired
                                                                                             : Flag::none;
}

// Whether the cell speaks against its row. None if it is no yes or no, and no verdict in words.
std::optional<bool> objects(std::string_view cell, Flag flag) {
  const std::string word = lower(cell);
  if (is_missing_cell(cell)) return false;
  if (is_one_of(word, {"1", "1.0", "true", "yes", "y", "t"})) return flag != Flag::good;
  if (is_one_of(word, {"0", "0.0", "false", "no", "n", "f"})) return flag == Flag::good;
  if (flag == Flag::repaired) return word != "o";  // VU-AMS writes O for an original beat
  if (is_one_of(word, {"ok", "good", "valid", "high", "excellent", "acceptable", "medium", "fair"}))
    return false;
  if (is_one_of(word, {"bad", "poor", "low", "invalid", "error", "noise", "noisy", "artifact", "artefact",
                       "unacceptable"}))
    return true;
  return std::nullopt;
}

// False if the column is no flag.
bool apply_flag_column(const Sheet& sheet, std::size_t column, const Placement& placement, BeatKind kind,
                       Recording& recording) {
  const std::string& name = sheet.headings[column].name;
  const Flag flag = flag_named(name);
  if (flag == Flag::none) return false;
  // A sensor that cannot sense contact writes 0 throughout.
  if (name.find("contact") != std::string::npos && sheet.is_constant(column)) return true;
  std::vector<bool> is_flagged;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    const auto verdict = objects(sheet.cell(row, column), flag);
    if (!verdict) return false;
    is_flagged.push_back(*verdict);
  }
  const auto count = std::count(is_flagged.begin(), is_flagged.end(), true);
  // Under these headings, 0 means good to some programs and bad to others.
  if (is_one_of(name, {"status", "quality"}) && sheet.types[column] == CellType::number &&
      2 * count > std::ssize(is_flagged))
    return false;
  if (flag == Flag::repaired) {
    if (count > 0)
      recording.notes.push_back(
          fmt::format("column {} marks {} interval(s) as repaired by another program; they were kept",
                      quote(sheet.column_name(column)), count));
    return true;
  }
  for (std::size_t i = 0; i < placement.rows.size(); ++i) {
    const auto& row = placement.rows[i];
    if (row && is_flagged[*row])
      reject(recording.beats, i, flag == Flag::gap ? Status::gap : Status::abnormal_label);
    if (row && *row > 0 && kind == BeatKind::times && flag != Flag::gap && is_flagged[*row - 1])
      reject(recording.beats, i);
  }
  return true;
}

}  // namespace

bool holds_beat_labels(const Sheet& sheet, std::size_t column) {
  const Heading& heading = sheet.headings[column];
  if (sheet.types[column] == CellType::number || sheet.types[column] == CellType::timestamp ||
      flag_named(heading.name) == Flag::bad)
    return false;
  const Role role = role_of(heading);
  if (role == Role::subject || role == Role::session || is_one_of(heading.name, {"group", "sex", "gender"}))
    return false;
  std::array<std::size_t, 5> counts{};
  for (std::size_t row = 0; row < sheet.rows.size(); ++row)
    ++counts.at(static_cast<std::size_t>(label_of(sheet.cell(row, column))));
  const auto [normal, abnormal, no_beat, blank, unknown] = counts;
  const bool is_named = role == Role::label || is_one_of(heading.name, {"label", "type", "beat"});
  // Under another heading, N may stand for no, or for a neutral picture.
  if (!is_named && (flag_named(heading.name) != Flag::none || contains(sheet.distinct_cells(column, 3), "Y")))
    return false;
  // Nor do sleep stages and conditions count, which come in long blocks.
  std::size_t changes = 0;
  for (std::size_t row = 1; row < sheet.rows.size(); ++row)
    changes += sheet.cell(row, column) != sheet.cell(row - 1, column) ? 1 : 0;
  if (!is_named && sheet.rows.size() - normal > 5 * changes) return false;
  return is_named ? normal + abnormal > unknown
                  : 2 * normal > sheet.rows.size() || (heading.text.empty() && normal > 0 && unknown == 0);
}

void drop_rows_without_beats(Sheet& sheet, std::size_t beat_column, const BeatSettings& settings) {
  for (const std::size_t column : label_columns(sheet)) {
    const bool holds_times =
        sheet.types[beat_column] == CellType::timestamp ||
        plausible_kind(read_numbers(sheet, beat_column, Doubt::take_decimal), settings) == BeatKind::times;
    const std::vector<Label> labels = read_labels(sheet, column);
    std::size_t kept = 0;
    for (std::size_t row = 0; row < labels.size(); ++row) {
      // A length up to such a row is part of an interval. It stays, to be rejected with the other part.
      const std::string_view cell = sheet.cell(row, beat_column);
      if (labels[row] != Label::no_beat || (holds_times && sheet.cell(row, column) == "~") ||
          !(holds_times || is_missing_cell(cell) || parse_number(cell) == 0))
        sheet.rows[kept++] = sheet.rows[row];
    }
    sheet.rows.resize(kept);
  }
}

void mark_unusable_stretches(const Sheet& sheet, Numbers& times) {
  for (const std::size_t column : label_columns(sheet))
    for (std::size_t row = 0; row < times.size(); ++row)
      if (sheet.cell(row, column) == "~") times[row] = no_value;
}

Indices apply_marks(const Sheet& sheet, const Placement& placement, BeatKind kind, Recording& recording) {
  Indices used = label_columns(sheet);
  const bool labels_both_ends = used.size() == 2 && labels_starts_of(sheet, used[0], used[1]);
  for (const std::size_t column : used) {
    const RowsMark own = column == used[0] ? RowsMark::onsets : RowsMark::ends;
    apply_label_column(sheet, column, placement, labels_both_ends ? own : placement.mark, recording);
  }
  for (std::size_t column = 0; column < sheet.width(); ++column)
    if (std::find(used.begin(), used.end(), column) == used.end() &&
        apply_flag_column(sheet, column, placement, kind, recording))
      used.push_back(column);
  return used;
}

}  // namespace kardia
