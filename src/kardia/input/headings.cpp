#include "kardia/input/headings.hpp"

#include "kardia/core/text.hpp"

namespace kardia {
namespace {

std::string_view unit_named(std::string_view word) {
  if (is_one_of(word, {"s", "sec", "secs", "second", "seconds"})) return "s";
  if (is_one_of(word, {"ms", "msec", "msecs", "millis", "millisecond", "milliseconds"})) return "ms";
  if (is_one_of(word, {"sample", "samples", "idx", "index", "indices"})) return "samples";
  if (is_one_of(word, {"us", "µs", "μs", "microseconds"})) return "us";
  if (is_one_of(word, {"min", "mins", "minutes"})) return "min";
  return word == "bpm" ? "bpm" : "";
}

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
  return is_one_of(name, {"subject", "participantid"}) ? Role::subject : Role::unknown;
}

}  // namespace

Heading parse_heading(std::string_view text) {
  std::string plain = lower(trim(text).substr(0, 200));
  for (char& c : plain)
    if (!is_letter(c) && !is_digit(c) && static_cast<unsigned char>(c) < 0x80) c = ' ';
  Strings words = split(plain, ' ');
  std::erase(words, "");
  Heading heading{std::string(text)};
  if (!words.empty()) heading.unit = unit_named(words.back());
  if (!heading.unit.empty()) words.pop_back();
  if (!heading.unit.empty() && !words.empty() && words.back() == "in") words.pop_back();
  heading.name = join(words, "");
  if (heading.name.ends_with("ms") &&
      role_named(heading.name.substr(0, heading.name.size() - 2)) != Role::unknown) {
    heading.name.resize(heading.name.size() - 2);
    heading.unit = "ms";
  }
  heading.role = heading.unit == "bpm" ? Role::heart_rate : role_named(heading.name);
  return heading;
}

}  // namespace kardia
