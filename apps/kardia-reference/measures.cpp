// The page of the measures: those that each setting adds to an empty epoch.
#include <set>

#include "kardia/analysis/epoch_analysis.hpp"
#include "kardia/dfa/families.hpp"
#include "kardia/hrv/families.hpp"
#include "pages.hpp"

namespace kardia::reference {
namespace {

template <class Input>
void add_switches(const std::string& stage, const Families<Input>& families, Strings& keys) {
  keys.push_back(stage);
  for (const Family<Input>& family : families)
    if (!family.switch_key.empty()) keys.push_back(stage + "." + std::string(family.switch_key));
}

}  // namespace

std::string measures_page() {
  std::string text =
      "# Measures\n\nThese are the rows of `measures.csv` and `windows.csv`, listed under the setting that "
      "adds them.\nA word in capitals stands for a name from your protocol: `BAND_peak` becomes `hf_peak`, "
      "and `RANGE_r2` becomes `alpha1_r2`.\n[Methods](methods.md) has the definitions, and [the "
      "glossary](glossary.md) explains the terms.\n";

  Strings keys{"artifacts"};
  add_switches("hrv", hrv_families(), keys);
  add_switches("dfa", dfa_families(), keys);
  keys.insert(keys.end(), {"beats.keep", "derived"});
  Strings settings{"hrv=false", "dfa=false"};
  std::set<const MeasureInfo*> shown;
  for (const std::string& key : keys) {
    settings.push_back(key + (key == "derived" ? R"(={"x": "1"})" : (key == "beats.keep" ? "=x" : "=true")));
    const std::string title = shown.empty() ? "Always" : key;
    std::string rows;
    for (const Measure& measure : empty_epoch(parse_protocol("{}", settings), "").measures) {
      const MeasureInfo& info = *measure.info;
      if (shown.insert(measure.info).second)
        rows += table_row({code(std::string(info.name)), std::string(info.unit), std::string(info.meaning)});
    }
    if (!rows.empty())
      text.append("\n## " + title + "\n").append(table_head({"measure", "unit", "meaning"})).append(rows);
  }
  return text;
}

}  // namespace kardia::reference
