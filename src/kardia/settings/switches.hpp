// The settings of the families of measures that are switched on, each under its key.
#pragma once
#include <any>
#include <map>
#include <string>

namespace kardia {

// Only a family's own file knows the type of its settings.
using Switches = std::map<std::string, std::any, std::less<>>;

// Null if the family is off.
template <class Options>
const Options* find_switch(const Switches& switches, std::string_view key) {
  const auto found = switches.find(key);
  return found == switches.end() ? nullptr : std::any_cast<Options>(&found->second);
}

}  // namespace kardia
