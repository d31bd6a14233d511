#include "kardia/stats/settings.hpp"

namespace kardia {

const Strings& transform_names() {
  static const Strings names{"none", "ln", "log10", "sqrt"};
  return names;
}

std::vector<TestSettings> one_for_each_measure(const std::vector<TestSettings>& tests) {
  std::vector<TestSettings> single;
  for (const TestSettings& test : tests) {
    if (test.measure_list.empty()) single.push_back(test);
    for (const std::string& measure : test.measure_list) {
      TestSettings& own = single.emplace_back(test);
      own.name += "." + measure;
      own.measure = measure;
      own.measure_list.clear();
    }
  }
  return single;
}

Strings further_variables(const TestSettings& test) {
  Strings names = test.covariates;
  if (test.with) names.push_back(*test.with);
  return names;
}

}  // namespace kardia
