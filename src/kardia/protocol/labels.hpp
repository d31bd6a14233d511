// What figures and sentences call the measures of a protocol.
#pragma once
#include <map>

#include "kardia/protocol/protocol.hpp"

namespace kardia {

struct Labels {
  explicit Labels(const Protocol& protocol);
  // Without the capital of an axis. Abbreviations and people's names keep theirs.
  std::string in_sentence(const std::string& measure) const;

  // A measure whose label depends on its unit is there as "change (bpm)".
  std::map<std::string, std::string> of_measures;
  std::map<std::string, std::string> of_keys{{"time_s", "Time from the event (s)"},
                                             {"start_s", "Start of the window (s)"},
                                             {"frequency_hz", "Frequency (Hz)"},
                                             {"hour", "Clock hour"}};
};

}  // namespace kardia
