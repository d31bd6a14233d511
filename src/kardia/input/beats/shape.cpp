#include "kardia/input/beats/shape.hpp"

#include <cmath>

#include "kardia/numeric/vectorised.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

// Decisions need no more values than this, spread over the series.
constexpr std::size_t most_sampled = 128;

}  // namespace

Shape shape_of(NumberSpan column) {
  const bool has_missing =
      count_where(column.size(), [=](std::size_t i) { return std::isnan(column[i]); }) > 0;
  Numbers present;
  if (has_missing)
    std::copy_if(column.begin(), column.end(), std::back_inserter(present),
                 [](double value) { return !std::isnan(value); });
  const NumberSpan values = has_missing ? present : column;
  Numbers sampled;
  Numbers steps;
  sampled.reserve(most_sampled);
  steps.reserve(most_sampled);
  for (std::size_t i = 0; i < values.size(); i += column.size() / most_sampled + 1) {
    sampled.push_back(values[i]);
    if (i > 0) steps.push_back(values[i] - values[i - 1]);
  }
  Shape shape;
  shape.count = values.size();
  if (sampled.empty()) return shape;
  const auto [least, most] = extremes(sampled);
  shape.is_narrow = most < 2 * least;
  shape.is_whole =
      std::all_of(sampled.begin(), sampled.end(), [](double value) { return value == std::floor(value); });
  const std::size_t rises =
      count_where(values.size() - 1, [=](std::size_t i) { return values[i + 1] > values[i]; });
  const std::size_t falls =
      count_where(values.size() - 1, [=](std::size_t i) { return values[i + 1] < values[i]; });
  shape.rising = real(rises) / std::max(1.0, real(shape.count - 1));
  shape.falling = real(falls) / std::max(1.0, real(shape.count - 1));
  shape.value = median(std::move(sampled));
  shape.step = shape.rising >= 0.75 ? median(std::move(steps)) : 0;
  return shape;
}

std::string_view plausible_unit(double length, const BeatSettings& settings) {
  if (length >= 0.04 && length <= 3) return "s";
  return length >= settings.least_ms && length <= settings.most_ms ? "ms" : "";
}

BeatKind kind_by_shape(const Shape& shape, const BeatSettings& settings) {
  if (shape.rising < 0.75) return BeatKind::intervals;
  if (!shape.is_narrow || plausible_unit(shape.value, settings).empty()) return BeatKind::times;
  if (plausible_unit(shape.step, settings).empty()) return BeatKind::intervals;
  if (shape.count >= 12) return BeatKind::times;
  return shape.rising < 1 ? BeatKind::intervals : BeatKind::automatic;
}

std::optional<BeatKind> plausible_kind(NumberSpan values, const BeatSettings& settings) {
  const Shape shape = shape_of(values);
  const BeatKind kind = kind_by_shape(shape, settings);
  const double length =
      kind == BeatKind::times ? shape.step / unix_divisor(shape.value).value_or(1) : shape.value;
  const bool is_plausible =
      settings.unit == BeatUnit::samples ? length > 1 : !plausible_unit(length, settings).empty();
  return is_plausible ? std::optional(kind) : std::nullopt;
}

}  // namespace kardia
