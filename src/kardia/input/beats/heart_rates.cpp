#include "kardia/input/beats/heart_rates.hpp"

#include "kardia/input/beats/other_columns.hpp"
#include "kardia/input/beats/stamp_column.hpp"
#include "kardia/input/find_data.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

std::size_t rate_column(const Sheet& sheet, const BeatSettings& settings) {
  if (settings.column) return find_column(sheet, *settings.column, "beats.column");
  Indices columns = columns_with(sheet, Role::heart_rate);
  if (columns.empty())
    columns = sheet.columns_where([&](std::size_t c) {
      if (sheet.types[c] != CellType::number || role_of(sheet.headings[c]) != Role::unknown) return false;
      Numbers values = read_numbers(sheet, c, Doubt::take_decimal);
      std::erase_if(values, [](double value) { return std::isnan(value); });
      // A first column that never falls has the times.
      return c > 0 || sheet.width() == 1 || !std::is_sorted(values.begin(), values.end());
    });
  if (columns.size() != 1)
    fail("the heart rate may be in any of the columns {}; set beats.column",
         sheet.column_names(columns.empty() ? column_range(0, sheet.width()) : columns));
  return columns.front();
}

// Empatica writes a Unix time and a rate above the values.
void take_empatica_head(Sheet& sheet, Statements& stated) {
  const auto number = [&](std::size_t row) { return parse_number(sheet.cell(row, 0)).value_or(0); };
  if (sheet.width() != 1 || sheet.rows.size() < 3 || unix_divisor(number(0)) != 1 || !(number(1) > 0)) return;
  stated.start = StartTime{.unix_s = number(0)};
  stated.rate_hz = number(1);
  sheet.rows.erase(sheet.rows.begin(), sheet.rows.begin() + 2);
}

std::optional<std::size_t> time_column(const Sheet& sheet, std::size_t rates, const BeatSettings& settings) {
  const Indices found = sheet.columns_where([&](std::size_t c) {
    const bool is_named = role_of(sheet.headings[c]) == Role::time || sheet.headings[c].is_bare_unit() ||
                          (!sheet.header_row && c == 0 && !settings.rate_hz);
    return c != rates &&
           (sheet.types[c] == CellType::timestamp || (sheet.types[c] == CellType::number && is_named)) &&
           !sheet.is_constant(c);
  });
  return found.empty() || settings.stamps == StampUse::ignore ? std::nullopt : std::optional(found.front());
}

Stamps times_of_rates(const Sheet& sheet, std::optional<std::size_t> column, const Statements& stated,
                      const BeatSettings& settings) {
  if (column && sheet.types[*column] == CellType::timestamp)
    return read_clock_stamps(sheet, *column, settings.zone);
  Stamps stamps{.origin = stated.start};
  if (!column) {
    const auto rate_hz = stated.rate_hz ? stated.rate_hz : settings.rate_hz;
    if (!rate_hz) fail("its heart rates have no times; set beats.rate_hz to the number of values a second");
    for (std::size_t row = 0; row < sheet.rows.size(); ++row) stamps.time_s.push_back(real(row) / *rate_hz);
    return stamps;
  }
  stamps.time_s = read_numbers(sheet, *column, Doubt::take_decimal);
  const double first = stamps.time_s.front();
  const auto divisor = unix_divisor(first);
  const std::string& unit = sheet.headings[*column].unit;
  const double per_second = divisor.value_or(settings.unit == BeatUnit::ms ? 1000 : units_per_second(unit));
  if (divisor) stamps.origin = StartTime{.unix_s = first / per_second};
  for (double& time : stamps.time_s) time = (time - (divisor ? first : 0)) / per_second;
  if (!divisor && unit.empty() && settings.unit == BeatUnit::automatic &&
      median(differences(stamps.time_s)) > 60)
    fail(R"(the times in column {} may be s or ms; set beats.unit)", quote(sheet.column_name(*column)));
  return stamps;
}

void lay_out_rates(const Sheet& sheet, NumberSpan rates, NumberSpan time_s, Beats& beats) {
  Numbers steps;
  for (std::size_t row = 0; row < time_s.size(); ++row) {
    if (std::isnan(time_s[row]) || (row > 0 && time_s[row] < time_s[row - 1]))
      fail("line {}: its time is missing or goes backwards; correct it, or give each recording a file",
           sheet.line(row));
    if (row > 0 && time_s[row] > time_s[row - 1]) steps.push_back(time_s[row] - time_s[row - 1]);
  }
  if (steps.empty()) fail("it holds fewer than two heart rates");
  const double usual_s = median(std::move(steps));
  beats = {.beat_s = {time_s.front()}, .are_rates = true};
  for (std::size_t row = 0; row < time_s.size(); ++row) {
    const double next_s = row + 1 < time_s.size() ? time_s[row + 1] : time_s[row] + usual_s;
    const double end_s = next_s - time_s[row] > 3 * usual_s ? time_s[row] + usual_s : next_s;
    if (rates[row] > 0 && end_s > time_s[row]) beats.append(end_s, 60000 / rates[row]);
    if (next_s > beats.beat_s.back()) beats.append_gap(next_s);
  }
}

}  // namespace

Recording rates_from_grid(Grid grid, const BeatSettings& settings) {
  Sheet sheet = find_data(std::move(grid), table_options(settings), {settings.column.value_or("")});
  Statements stated = read_statements(sheet);
  take_empatica_head(sheet, stated);
  Indices used = keep_rows_where(sheet, settings.where);
  const std::size_t column = rate_column(sheet, settings);
  const auto timed = time_column(sheet, column, settings);
  if (timed) put_oldest_first(sheet, *timed);
  BeatColumn rates{.values = read_numbers(sheet, column, Doubt::take_decimal)};
  refuse_mixed_rows(sheet, rates, BeatKind::heart_rate, settings);
  Numbers known = rates.values;
  std::erase_if(known, [](double rate) { return !(rate > 0); });
  if (known.empty())
    fail("column {} has no rate above 0; if nothing was measured, put the subject in subjects.exclude",
         quote(sheet.column_name(column)));
  if (const double usual = median(std::move(known));
      !(usual >= 60000 / settings.most_ms && usual <= std::max(250.0, 60000 / settings.least_ms)))
    fail("column {} has the median {}, which is no heart rate in bpm; check beats.kind and beats.column",
         quote(sheet.column_name(column)), format_number(usual));
  const Stamps stamps = times_of_rates(sheet, timed, stated, settings);
  Recording recording{.clock = {.start = stamps.origin.value_or(StartTime{})},
                      .column = sheet.column_name(column),
                      .kind = "heart_rate",
                      .unit = "bpm",
                      .notes = sheet.notes};
  lay_out_rates(sheet, rates.values, stamps.time_s, recording.beats);
  used.insert(used.end(), {column, timed.value_or(column)});
  account_for_columns(sheet, used, recording);
  return recording;
}

}  // namespace kardia
