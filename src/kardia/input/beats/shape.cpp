#include "kardia/input/beats/shape.hpp"

#include <cmath>

#include "kardia/numeric/vectorised.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// Decisions need no more values than this, spread over the series.
constexpr std::size_t most_sampled = 128;

NumberSpan first_values(const BeatColumn& column) {
  return NumberSpan(column.values).first(std::min<std::size_t>(column.values.size(), 400));
}

double likeness_to_previous(NumberSpan values) {
  return sum_of_products(values.subspan(1), values.first(values.size() - 1)) / sum_of_squares(values);
}

// Each step is much like the one before it, and so is each bend. True beats have a jitter of their own.
bool is_smooth(NumberSpan values) {
  const Numbers steps = differences(values);
  const double likeness = values.size() >= 200 ? likeness_to_previous(steps) : 0;
  return likeness > 0.88 || (likeness > 0.65 && likeness_to_previous(differences(steps)) > 0.15);
}

void refuse_by_heading(const Heading& heading, const BeatSettings& settings) {
  const Role role = role_of(heading);
  if (role == Role::heart_rate)
    fail<OtherContent>("column {} holds heart rate, not intervals; export the beat-to-beat data",
                       quote(heading.text));
  if (settings.kind != BeatKind::automatic) return;
  if (role == Role::waveform)
    fail<OtherContent>("column {} holds a waveform, not beats; if it does hold beats, set beats.kind",
                       quote(heading.text));
  if (role == Role::other_measure)
    fail("column {} is named for something other than beats; if it does hold beats, set beats.kind",
         quote(heading.text));
}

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
  const double length = kind == BeatKind::times ? shape.step : shape.value;
  const bool is_plausible =
      settings.unit == BeatUnit::samples ? length > 1 : !plausible_unit(length, settings).empty();
  return is_plausible ? std::optional(kind) : std::nullopt;
}

void refuse_other_than_beats(const BeatColumn& column, const Shape& shape, const BeatSettings& settings,
                             Strings& notes) {
  refuse_by_heading(column.heading, settings);
  if (column.stated.is_resampled)
    fail("it says that it was resampled, so its rows are not single beats; export the beat-to-beat data");
  if (settings.kind != BeatKind::automatic || shape.count < 12 || shape.rising >= 0.75) return;
  if (shape.falling > 0.95 && !shape.is_narrow)
    fail("its values fall throughout, as beat times do that run newest first; put the rows in reverse order");
  const NumberSpan first = first_values(column);
  const auto count = [&](const auto& test) {
    return count_where(first.size(), [=](std::size_t i) { return test(first[i]); });
  };
  const std::size_t zeros = count([](double value) { return value == 0; });
  if (zeros > 0 && zeros + count([](double value) { return value == 1; }) == first.size())
    fail("it holds only 0 and 1, as a mask does; give the times of the beats or their intervals");
  if (10 * count([](double value) { return value < 0; }) > first.size())
    fail(
        "many of its values are negative, as in a waveform or a detrended series; for an ECG or a pulse wave "
        "set "
        "signal.rate_hz, and otherwise export the beat-to-beat data");
  if (is_smooth(first))
    notes.emplace_back(
        "its values change as smoothly as a waveform or a resampled series does; if they are single beats, "
        "set beats.kind to \"intervals\", and if they are an ECG or a pulse wave, set signal.rate_hz");
}

}  // namespace kardia
