#include "kardia/protocol/own_measures.hpp"

namespace kardia {
namespace {

Value input_of(const std::string& name, const EpochContext& context, const EpochResult& result) {
  if (const Value* measure = result.find(name))
    return measure->known() ? *measure : missing("{} is empty: {}", name, measure->note);
  for (const auto& [covariate, value] : context.covariates)
    if (covariate == name && !std::isnan(value)) return value;
  return missing("this subject has no {}", name);
}

Value derived_value(const Formula& formula, const EpochContext& context, const EpochResult& result) {
  Numbers inputs;
  Strings notes;
  for (const std::string& name : formula.names()) {
    Value input = input_of(name, context, result);
    if (!input.known()) return input;
    inputs.push_back(input.number);
    if (!input.note.empty()) add_unique(notes, input.note);
  }
  const double value = formula.evaluate(inputs);
  return std::isnan(value) ? missing("{} is undefined for these values", formula.text())
                           : Value(value, join(notes, "; "));
}

}  // namespace

void add_kept_means(const SeriesView& series, const EpochContext& context, EpochResult& result) {
  for (const std::string& name : context.protocol.beats.keep) {
    RunningMoments moments;
    for (std::size_t i = 0; i < series.size() && context.recording != nullptr; ++i) {
      const double middle_s = (series.onset_s[i] + series.end_s[i]) / 2;
      // A bridged interval stands where none was kept.
      if (!context.recording->beats.is_kept_at(middle_s)) continue;
      if (const double value = context.recording->kept.value_at(name, middle_s); !std::isnan(value))
        moments.add(value);
    }
    result.add(
        kept_mean,
        moments.count() > 0 ? Value(moments.mean()) : missing("no kept interval has a value of {}", name),
        name);
  }
}

void derive_measures(const EpochContext& context, EpochResult& result) {
  std::erase_if(result.measures, [](const Measure& measure) { return measure.info == &derived_measure; });
  for (const auto& [name, formula] : context.protocol.derived)
    result.add(derived_measure, derived_value(formula, context, result), name);
}

void check_formulas(const Protocol& protocol, Problems& problems) {
  Protocol plain = protocol;
  plain.derived.clear();
  Strings known = protocol.subjects.covariates;
  known.emplace_back("breathing_hz");  // a raw recording may bring it
  for (const Measure& measure : measures_of_an_epoch(plain)) known.push_back(measure.name);
  Strings later;
  for (const auto& [name, formula] : protocol.derived) later.push_back(name);
  for (const auto& [name, formula] : protocol.derived) {
    for (const std::string& input : formula.names()) {
      if (std::count(known.begin(), known.end(), input) > 1 && input != "breathing_hz")
        problems.add("derived.{}: {} is both a covariate and a measure; rename one", name, quote(input));
      if (contains(known, input)) continue;
      if (contains(later, input))
        problems.add(
            "derived.{}: it uses {}, which is not derived before it; a formula can use only earlier ones, so "
            "that none goes in a circle",
            name, quote(input));
      else
        problems.add("derived.{}: {} is neither a measure of an epoch nor in subjects.covariates{}", name,
                     quote(input), suggest(input, known));
    }
    known.push_back(name);
  }
}

Strings covariates_in_use(const Protocol& protocol) {
  Strings names;
  for (const auto& [name, formula] : protocol.derived)
    names.insert(names.end(), formula.names().begin(), formula.names().end());
  for (const EpochSettings& epoch : protocol.epochs)
    if (epoch.range) names.insert(names.end(), {epoch.range->above.covariate, epoch.range->up_to.covariate});
  Strings used = protocol.subjects.covariates;
  std::erase_if(used, [&](const std::string& name) { return !contains(names, name); });
  return used;
}

}  // namespace kardia
