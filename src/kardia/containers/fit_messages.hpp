// The messages of Garmin's FIT files.
#pragma once
#include <functional>
#include <map>
#include "kardia/text/text.hpp"

namespace kardia {

struct FitMessage {
  static constexpr int timestamp_field = 253;

  int number = 0;
  std::map<int, std::vector<double>> fields;  // the valid values of its whole-number fields

  std::optional<double> value(int field) const;
};

bool is_fit(std::string_view bytes);
// Also through files that are chained. Returns false if the bytes are cut short.
bool for_each_fit_message(std::string_view bytes, const std::function<void(const FitMessage&)>& visit);

}  // namespace kardia
