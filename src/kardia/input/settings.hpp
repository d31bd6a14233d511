// What a protocol can say about how its files are read.
#pragma once
#include "kardia/detect/detection.hpp"
#include "kardia/input/refusals.hpp"
#include "kardia/model/recording.hpp"
#include "kardia/sheets/table_options.hpp"
#include "kardia/time/time_zone.hpp"

namespace kardia {

enum class BeatKind { automatic, intervals, times, heart_rate };
enum class BeatUnit { automatic, s, ms, samples };
// `check` finds gaps. `place` also puts the beats where the stamps have them.
enum class StampUse { ignore, check, place };
enum class EventUnit { s, ms, samples, clock, unix_time };

enum class SignalKind { automatic, ecg, ppg };
enum class TriggerEdge { automatic, rising, falling };

struct SignalSettings {
  std::optional<std::string> channel, breathing;
  SignalKind kind = SignalKind::automatic;
  std::optional<double> rate_hz;
  Species species = Species::human;
  Species heart = Species::human;  // no key of its own: the species, or a human's age_group

  // The protocol speaks of signals, so a table without telling headings is one.
  bool is_expected() const { return channel || rate_hz || kind != SignalKind::automatic; }
};

struct BeatSettings {
  BeatKind kind = BeatKind::automatic;
  BeatUnit unit = BeatUnit::automatic;
  std::optional<double> rate_hz;
  std::optional<std::string> column, variable, sheet, start_time;
  DecimalMark decimal = DecimalMark::automatic;
  Named<Strings> where;
  StampUse stamps = StampUse::check;
  Named<std::string> split_by;  // the subject or a factor, with its column
  Strings keep;
  std::optional<TimeZone> zone;  // the protocol's time_zone
  // No key of its own: the medians that are taken for ms. They follow artifacts.limits_ms.
  double least_ms = 300, most_ms = 3000;
};

struct EventSettings {
  EventUnit unit = EventUnit::s;
  std::optional<std::string> onset, code, sheet;
  double offset_s = 0;
  std::optional<double> rate_hz;
  DecimalMark decimal = DecimalMark::automatic;
  Named<Strings> where;
  Strings keep;
  Strings more_codes;  // the columns after `code`
  Named<Strings> columns;
  Named<std::string> split_by;
  std::optional<bool> pairs;
  std::optional<std::string> channel;
  std::optional<std::size_t> mask;
  std::optional<double> threshold;
  TriggerEdge edge = TriggerEdge::automatic;
  std::optional<TimeZone> zone;  // the protocol's time_zone
  // No key of its own: `inspect` describes a table whose column of codes is in doubt, and notes the doubt.
  bool may_leave_codes_open = false;
};

// How the table is written, as the protocol's "beats" or "events" says.
TableOptions table_options(const BeatSettings& settings);
TableOptions table_options(const EventSettings& settings);

}  // namespace kardia
