#include "kardia/model/measure.hpp"

#include <algorithm>

namespace kardia {

void EpochResult::add(const MeasureInfo& info, Value value, std::string_view name) {
  std::string full(info.name);
  if (!name.empty()) {
    const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
    const auto first = std::find_if(full.begin(), full.end(), is_capital);
    full.replace(first, std::find_if_not(first, full.end(), is_capital), name);
  }
  if (!value.known())
    value = {no_value, value.note.empty() ? "it is undefined for these intervals" : std::move(value.note)};
  measures.push_back({&info, std::move(full), std::move(value)});
}

void EpochResult::move_behind(std::string_view name, std::size_t first) {
  const auto moved = measures.begin() + static_cast<std::ptrdiff_t>(first);
  const auto anchor =
      std::find_if(measures.begin(), moved, [&](const Measure& measure) { return measure.name == name; });
  if (anchor != moved) std::rotate(anchor + 1, moved, measures.end());
}

const Value* EpochResult::find(std::string_view name) const {
  for (const Measure& measure : measures)
    if (measure.name == name) return &measure.value;
  return nullptr;
}

}  // namespace kardia
