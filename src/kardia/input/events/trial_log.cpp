#include "kardia/input/events/trial_log.hpp"

#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/input/events/columns.hpp"
#include "kardia/input/events/table.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// Empty if the column holds no object's onsets.
std::string object_of(const Heading& heading, const TrialLog& log) {
  // E-Prime adds the level, as in Face.OnsetTime[Trial].
  const std::string_view text = std::string_view(heading.text).substr(0, heading.text.find('['));
  const std::size_t fixed = log.onset_prefix.size() + log.onset_suffix.size();
  if (text.size() <= fixed || !text.starts_with(log.onset_prefix) || !text.ends_with(log.onset_suffix))
    return {};
  return std::string(text.substr(log.onset_prefix.size(), text.size() - fixed));
}

std::optional<std::size_t> condition_column(const Sheet& sheet, const TrialLog& log,
                                            const EventSettings& settings) {
  if (settings.code) return find_column(sheet, *settings.code, "events.code");
  Strings names{"trialtype", "condition", "cond", "conditiontrial"};
  names.insert(names.end(), log.condition_names.begin(), log.condition_names.end());
  for (const std::string& name : names) {
    const Indices found = sheet.columns_where(
        [&](std::size_t c) { return sheet.headings[c].name == name && sheet.types[c] != CellType::missing; });
    if (!found.empty()) return found.front();
  }
  return std::nullopt;
}

// None if the times restart, as those do that count from their own routine.
std::optional<std::vector<RawEvent>> events_of_object(const Sheet& sheet, std::size_t column,
                                                      const TrialLog& log,
                                                      std::optional<std::size_t> condition,
                                                      const Indices& kept, const EventSettings& settings) {
  const std::string end_name = object_of(sheet.headings[column], log) + std::string(log.end_suffix);
  const Indices end = sheet.columns_where(
      [&](std::size_t c) { return !log.end_suffix.empty() && sheet.headings[c].text == end_name; });
  const Numbers onsets = read_numbers(sheet, column, Doubt::take_decimal);
  const Numbers ends = end.empty() ? Numbers{} : read_numbers(sheet, end[0], Doubt::take_decimal);
  std::vector<RawEvent> events;
  double previous = 0;
  for (std::size_t row = 0; row < onsets.size(); ++row) {
    // An object that was not shown in a trial keeps its last onset, or has 0.
    if (!(onsets[row] > 0) || onsets[row] == previous) continue;
    if (onsets[row] < previous) return std::nullopt;
    RawEvent& event =
        events.emplace_back(RawEvent{.onset = previous = onsets[row],
                                     .code = condition ? joined_code(sheet, row, *condition, settings) : ""});
    event.kept = kept_cells(sheet, row, kept);
    if (!ends.empty() && ends[row] >= onsets[row]) event.end = ends[row];
  }
  return events;
}

EventFile events_of_objects(const Sheet& sheet, const TrialLog& log, const EventSettings& settings) {
  const Indices columns = sheet.columns_where([&](std::size_t c) {
    return sheet.types[c] == CellType::number && !object_of(sheet.headings[c], log).empty();
  });
  const auto condition = condition_column(sheet, log, settings);
  EventFile file{.has_guessed_code_page = sheet.grid.has_guessed_code_page};
  Strings used;
  Strings restarting;
  for (const std::size_t column : columns) {
    auto events = events_of_object(sheet, column, log, condition, kept_columns(sheet, settings), settings);
    refuse_several_recordings(sheet, column);
    (events ? used : restarting).push_back(sheet.column_name(column));
    if (!events) continue;
    const std::string object = object_of(sheet.headings[column], log);
    for (RawEvent& event : *events) {
      if (event.code.empty() || columns.size() > 1)
        event.code.insert(0, event.code.empty() ? object : object + "/");
      file.events.push_back(std::move(event));
    }
  }
  if (file.events.empty())
    fail("this log of {} has no column of onsets that count from its start; set events.onset", log.program);
  if (!restarting.empty())
    file.notes.push_back(fmt::format("the times in {} do not rise, so they were not taken for onsets",
                                     quote_list(restarting)));
  std::stable_sort(file.events.begin(), file.events.end(), [](const RawEvent& a, const RawEvent& b) {
    return std::get<double>(a.onset) < std::get<double>(b.onset);
  });
  file.column = join(used, ", ");
  Strings conditions;
  for (std::size_t c = 0; c < sheet.width(); ++c) {
    if (c == condition || sheet.types[c] == CellType::missing || contains(used, sheet.column_name(c)))
      continue;
    file.unused.push_back(sheet.column_name(c));
    Strings levels = sheet.distinct_cells(c, 8);
    std::erase(levels, "");
    if (sheet.types[c] == CellType::text && levels.size() > 1 && levels.size() < 8 &&
        sheet.headings[c].text.find('.') == std::string::npos)
      conditions.push_back(sheet.column_name(c));
  }
  if (!settings.code && !conditions.empty() && (!condition || sheet.is_constant(*condition)))
    file.notes.push_back(
        fmt::format("its codes tell no conditions apart; events.code can take them from a column, such as {}",
                    quote_list(conditions)));
  return file;
}

}  // namespace

EventFile events_from_trial_log(Sheet sheet, const TrialLog& log, const EventSettings& settings) {
  // A column of the experimenter's own comes before the program's.
  if (!settings.columns.empty() ||
      (!settings.onset &&
       !sheet.columns_where([&](std::size_t c) { return sheet.headings[c].name == "onset"; }).empty()))
    return events_from_sheet(std::move(sheet), Statements{}, settings);
  EventFile file;
  if (settings.onset) {
    const std::string object =
        object_of(sheet.headings[find_column(sheet, *settings.onset, "events.onset")], log);
    const auto condition = condition_column(sheet, log, settings);
    EventSettings chosen = settings;
    // The onsets' own column stands in until each code is replaced, so that no other is guessed at.
    chosen.code = condition ? std::to_string(*condition + 1) : *settings.onset;
    file = events_from_sheet(std::move(sheet), Statements{}, chosen);
    for (RawEvent& event : file.events)
      if (!condition) event.code = object.empty() ? uncoded_event : object;
    if (object.empty()) return file;
  } else {
    keep_rows_where(sheet, settings.where);
    file = events_of_objects(sheet, log, settings);
  }
  file.unit = log.unit;
  note_own_clock(log.program, settings, file);
  return file;
}

std::string log_start(const Source& source) {
  const std::string_view bytes = source.bytes;
  const std::string_view start = bytes.substr(0, 32);
  const bool starts_with_numbers = std::all_of(start.begin(), start.end(), [](char c) {
    return is_digit(c) || c == '.' || c == ',' || c == ';' || c == '\r' || c == '\n';
  });
  return starts_with_numbers || !looks_like_text(bytes) ? "" : lower(text_start(bytes, 1U << 15U));
}

std::size_t header_row_with(const Grid& grid, bool (*test)(std::string_view cell)) {
  for (std::size_t row = 0; row < std::min<std::size_t>(grid.rows(), 20); ++row)
    if (any_cell(grid, row, test)) return row;
  fail("its row of headings is missing; export the log again");
}

void note_own_clock(std::string_view program, const EventSettings& settings, EventFile& file) {
  if (settings.offset_s == 0)
    file.notes.push_back(
        fmt::format("its onsets count from the start of {}; if the recording started at another moment, set "
                    "events.offset_s",
                    program));
}

}  // namespace kardia
