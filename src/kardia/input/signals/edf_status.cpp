#include "kardia/input/signals/edf_status.hpp"

#include <cmath>

#include "kardia/input/signals/triggers.hpp"

namespace kardia {

RecordLayout status_layout(const RandomBytes& file, RecordLayout scaled) {
  if (scaled.scale == 1 && scaled.offset == 0) return scaled;
  const auto values = record_channel("Status", 1, file, scaled).open();
  for (std::span<const double> block = values->next(); !block.empty(); block = values->next()) {
    if (std::all_of(block.begin(), block.end(), is_near_code)) continue;
    std::tie(scaled.scale, scaled.offset) = std::pair(1.0, 0.0);
    break;
  }
  return scaled;
}

std::vector<std::size_t> records_after_pauses(const RandomBytes& file, const RecordLayout& status) {
  constexpr std::uint64_t new_epoch = 1U << 16U;
  if (status.count == 0 || status.scale != 1 || status.offset != 0) return {};
  std::vector<std::size_t> records;
  bool was_set = true;
  std::size_t sample = 0;
  const auto values = record_channel("Status", 1, file, status).open();
  for (std::span<const double> block = values->next(); !block.empty(); block = values->next()) {
    for (const double value : block) {
      const bool is_set = (static_cast<std::uint64_t>(static_cast<std::int64_t>(value)) & new_epoch) != 0;
      // A bit that comes on inside a record belongs to some other program's codes.
      if (is_set && !was_set && sample % status.count != 0) return {};
      if (is_set && !was_set) records.push_back(sample / status.count);
      was_set = is_set;
      ++sample;
    }
  }
  return records;
}

}  // namespace kardia
