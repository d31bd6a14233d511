#include "kardia/input/signals/sensor_rows.hpp"

#include "kardia/input/signals/channel_roles.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

Strings sensors_with(const Strings& sensors, ChannelRole role) {
  Strings found = sensors;
  std::erase_if(found, [&](const std::string& name) {
    return name.size() < 3 || role_of_channel({.name = name}) != role;
  });
  return found;
}

}  // namespace

std::optional<std::pair<std::size_t, std::string>> keep_one_sensor(Sheet& sheet,
                                                                   const SignalSettings& settings) {
  constexpr std::size_t most_sensors = 30;
  for (std::size_t column = 0; column < sheet.width(); ++column) {
    const Strings sensors =
        sheet.types[column] == CellType::text ? sheet.distinct_cells(column, most_sensors) : Strings{};
    if (sensors.size() < 2 || sensors.size() > most_sensors || contains(sensors, "")) continue;
    Strings hearts = settings.kind == SignalKind::ppg ? Strings{} : sensors_with(sensors, ChannelRole::ecg);
    if (hearts.empty()) hearts = sensors_with(sensors, ChannelRole::pulse);
    for (const std::string& sensor : sensors)
      if (settings.channel && same_text(sensor, *settings.channel)) hearts = {sensor};
    if (hearts.empty()) continue;
    if (hearts.size() > 1)
      fail<OtherContent>("its rows are of several sensors, as column {} has {}; set signal.channel to one",
                         quote(sheet.column_name(column)), sheet.listed_cells(column));
    std::erase_if(sheet.rows,
                  [&](std::size_t row) { return sheet.grid.cell(row, column) != hearts.front(); });
    return std::pair(column, hearts.front());
  }
  return std::nullopt;
}

}  // namespace kardia
