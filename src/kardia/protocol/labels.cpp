#include "kardia/protocol/labels.hpp"

#include "kardia/epochs/breathing.hpp"
#include "kardia/pcr/scores.hpp"
#include "kardia/protocol/measures.hpp"
#include "kardia/protocol/summaries.hpp"

namespace kardia {
namespace {

constexpr std::string_view capital_letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

std::string in_words(std::string_view name) { return capitalised(replace_all(name, "_", " ")); }

// `name` is from the protocol, and stands for that word in capitals.
std::string spelled(std::string_view word, std::string name) {
  if (word == "Q") return replace_all(name, "m", "−");
  if (word == "RANGE") {
    const std::string number = name.substr(std::min(name.find_first_of("0123456789"), name.size()));
    const bool is_alpha =
        is_one_of(name, {"alpha" + number, "alpha_" + number}) && (number.empty() || parse_number(number));
    return is_alpha ? "α" + number : "α, " + name;
  }
  if (word != "BAND") return name;
  if (!is_one_of(name, {"ulf", "vlf", "lf", "mf", "hf", "vhf", "uhf"})) return in_words(name);
  for (char& letter : name) letter = capital_letters[static_cast<std::size_t>(letter - 'a')];
  return name;
}

std::string label_of(const Measure& measure) {
  const std::string_view pattern = measure.info->name;
  const std::size_t first = pattern.find_first_of(capital_letters);
  if (first == std::string_view::npos) return std::string(measure.info->label);
  const std::string_view word =
      pattern.substr(first, pattern.find_first_not_of(capital_letters, first) - first);
  const std::string name = measure.name.substr(first, measure.name.size() + word.size() - pattern.size());
  return replace_all(measure.info->label, "{}", spelled(word, name));
}

}  // namespace

Labels::Labels(const Protocol& protocol)
    : of_measures{{"n_trials", "Kept trials"}, {"n_dropped", "Dropped trials"}} {
  std::vector<Measure> measures = measures_of_an_epoch(protocol);
  measures.push_back({&breathing_hz, std::string(breathing_hz.name)});  // a raw recording may bring it
  for (const Measure& measure : measures) {
    const std::string label = of_measures[measure.name] = label_of(measure);
    if (!protocol.windows) continue;
    for (const auto& endings : {window_summary_endings, cosinor_endings})
      for (const Ending& ending : endings)
        of_measures.try_emplace(measure.name + ending.name.data(), label + ending.label.data());
  }
  for (const PcrSettings& pcr : protocol.pcr) {
    for (const auto& [name, score] : pcr.scores) of_measures.try_emplace(name, in_words(name));
    for (const auto& [name, score] : pcr.scores)
      of_measures.try_emplace(name + "_latency", in_words(name) + ", latency");
  }
  for (const std::string unit : {"bpm", "ms", "s"}) {
    const std::string quantity = unit == "bpm" ? "heart rate" : "heart period";
    of_measures["change (" + unit + ")"] = "Change in " + quantity;
    of_measures["level (" + unit + ")"] = capitalised(quantity);
    of_measures["baseline (" + unit + ")"] = "Baseline " + quantity;
  }
}

std::string Labels::in_sentence(const std::string& measure) const {
  for (const auto& endings : {window_summary_endings, cosinor_endings}) {
    for (const Ending& ending : endings) {
      const std::string_view name = ending.name;
      const std::string base = measure.substr(0, measure.size() - std::min(measure.size(), name.size()));
      // The label's ending starts with a comma.
      if (measure.ends_with(name) && of_measures.contains(base))
        return fmt::format("{} ({})", in_sentence(base), std::string_view(ending.label).substr(2));
    }
  }
  const std::string label = of_measures.contains(measure) ? of_measures.at(measure) : in_words(measure);
  const std::size_t end = std::min(label.find_first_not_of("abcdefghijklmnopqrstuvwxyz", 1), label.size());
  const bool is_plain_word = end > 1 && !is_letter(label[end]) && !is_digit(label[end]) && label[end] != '\'';
  return is_plain_word ? lower(label.substr(0, 1)) + label.substr(1) : label;
}

}  // namespace kardia
