#include "kardia/input/roles.hpp"

#include "kardia/core/error.hpp"
#include "kardia/core/table.hpp"

namespace kardia {
namespace {

Role role_named(std::string_view name) {
  if (is_one_of(name, {"rr", "rri", "rrs", "rrinterval", "rrintervals", "ibi", "ibis", "nn", "nni",
                       "nninterval", "nnintervals", "interval", "intervals", "interbeatinterval",
                       "interbeatintervals", "heartperiod", "hp", "ppi", "ppinterval"}))
    return Role::interval;
  if (is_one_of(name, {"time",  "times",     "t",       "timestamp", "timestamps", "phonetimestamp",
                       "date",  "datetime",  "clock",   "elapsed",   "onset",      "onsets",
                       "start", "starttime", "latency", "latencies", "beattime",   "beattimes",
                       "rtime", "rpeak",     "rpeaks",  "rpeaktime", "peak",       "peaks"}))
    return Role::time;
  if (is_one_of(name, {"hr", "heartrate", "pulse", "pulserate"})) return Role::heart_rate;
  if (is_one_of(name, {"trialtype", "code", "codes", "event", "events", "eventtype", "eventcode", "condition",
                       "conditions", "conds", "label", "type", "marker", "trigger", "stimulus"}))
    return Role::code;
  if (is_one_of(name, {"duration", "dur"})) return Role::duration;
  if (is_one_of(name, {"end", "endtime", "stop", "offset"})) return Role::end;
  return Heading{.name = std::string(name)}.names_subject() ? Role::subject : Role::unknown;
}

}  // namespace

Heading read_heading(std::string_view text) {
  Heading heading = parse_heading(text);
  if (heading.name.ends_with("ms") &&
      role_named(heading.name.substr(0, heading.name.size() - 2)) != Role::unknown) {
    heading.name.resize(heading.name.size() - 2);
    heading.unit = "ms";
  }
  return heading;
}

Role role_of(const Heading& heading) {
  return heading.unit == "bpm" ? Role::heart_rate : role_named(heading.name);
}
Role role_of(std::string_view text) { return role_of(read_heading(text)); }
bool is_known_heading(std::string_view text) { return role_of(text) != Role::unknown; }

Indices columns_with(const Sheet& sheet, Role role) {
  return sheet.columns_where([&](std::size_t column) { return role_of(sheet.headings[column]) == role; });
}

std::size_t find_column(const Sheet& sheet, const std::string& wanted, std::string_view setting) {
  const auto matching = [&](const auto& test) {
    Indices columns = sheet.columns_where(test);
    if (columns.size() > 1)
      fail("{} columns are named {}; set {} to the position of one, from 1", columns.size(), quote(wanted),
           setting);
    return columns;
  };
  const std::string name = read_heading(wanted).name;
  auto found = matching([&](std::size_t c) { return lower(sheet.headings[c].text) == lower(trim(wanted)); });
  if (found.empty()) found = matching([&](std::size_t c) { return std::to_string(c + 1) == wanted; });
  if (found.empty())
    found = matching([&](std::size_t c) { return !name.empty() && sheet.headings[c].name == name; });
  if (found.empty())
    fail("{} is {}, and the columns are {}", setting, quote(wanted),
         sheet.column_names(column_range(0, sheet.width())));
  return found.front();
}

}  // namespace kardia
