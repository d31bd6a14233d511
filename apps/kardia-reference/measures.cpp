// The page of the measures: those that each setting adds to an empty epoch.
#include <set>

#include "kardia/analysis/epoch_analysis.hpp"
#include "pages.hpp"

namespace kardia::reference {

std::string measures_page() {
  std::string text =
      "# Measures\n\nThese are the rows of `measures.csv` and `windows.csv`, under the setting that adds "
      "them. A word in "
      "capitals stands for a name from the protocol. [Methods](methods.md) has the definitions.\n";

  Strings settings{"hrv=false", "dfa=false"};
  std::set<const MeasureInfo*> listed;
  for (const std::string setting : {"artifacts", "hrv", "hrv.entropy", "dfa", "dfa.confidence",
                                    "dfa.crossover", "dfa.from_spectrum", "dfa.stationarity"}) {
    settings.push_back(setting + "=true");
    text +=
        "\n## " + (listed.empty() ? "Always" : setting) + "\n" + table_head({"measure", "unit", "meaning"});
    for (const Measure& measure : empty_epoch(parse_protocol("{}", settings), "").measures) {
      const auto& [name, unit, meaning] = *measure.info;
      if (listed.insert(measure.info).second)
        text += table_row({code(std::string(name)), std::string(unit), std::string(meaning)});
    }
  }
  return text;
}

}  // namespace kardia::reference
