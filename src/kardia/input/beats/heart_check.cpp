#include "kardia/input/beats/heart_check.hpp"

#include <set>

#include "kardia/input/content/heart_wave.hpp"
#include "kardia/input/content/verdict.hpp"

namespace kardia {
namespace {

double likeness_to_previous(NumberSpan values) {
  return sum_of_products(values.subspan(1), values.first(values.size() - 1)) / sum_of_squares(values);
}

// Each step is much like the one before it, and so is each bend. True beats have a jitter of their own.
bool is_smooth(NumberSpan values) {
  const Numbers steps = differences(values);
  const double likeness = values.size() >= 200 ? likeness_to_previous(steps) : 0;
  return likeness > 0.88 || (likeness > 0.65 && likeness_to_previous(differences(steps)) > 0.15);
}

// A watch may repeat its last interval at a fixed rate. A steady heart on a coarse clock repeats values too,
// but leaves many that stand alone. A rounded simulation moves by its least step.
bool holds_each_value(NumberSpan values) {
  Numbers jumps;
  std::size_t alone = 0;
  for (std::size_t i = 1; i + 1 < values.size(); ++i) {
    if (values[i] == values[i - 1]) continue;
    jumps.push_back(std::abs(values[i] - values[i - 1]));
    alone += values[i] != values[i + 1] ? 1 : 0;
  }
  return jumps.size() >= 30 && 20 * alone < jumps.size() && mean(jumps) > 1.5 * extremes(jumps).first &&
         std::set<double>(values.begin(), values.end()).size() >= 10;
}

void refuse_by_heading(const Heading& heading, const BeatSettings& settings) {
  const Role role = role_of(heading);
  if (role == Role::heart_rate)
    fail<OtherContent>(
        "column {} holds heart rate, not intervals; for HRV export the beat-to-beat data, and for rate alone "
        "set beats.kind to \"heart_rate\"",
        quote(heading.text));
  if (settings.kind != BeatKind::automatic) return;
  if (role == Role::waveform)
    fail<OtherContent>("column {} holds a waveform, not beats; if it does hold beats, set beats.kind",
                       quote(heading.text));
  if (role == Role::other_measure)
    fail("column {} is named for something other than beats; if it does hold beats, set beats.kind",
         quote(heading.text));
}

void refuse_heart_wave(const BeatColumn& column, const BeatSettings& settings, Strings& notes) {
  if (role_of(column.heading) == Role::interval || !is_heart_wave(column.values)) return;
  if (settings.kind != BeatKind::automatic) {
    notes.emplace_back(
        "its values have the shape of an ECG or a pulse wave, and were read as beats only because beats.kind "
        "says so; for a waveform, take that out and set signal.rate_hz");
  } else if (settings.column || settings.variable) {
    fail<OtherContent>("{0} names a waveform, not beats; name it in signal.channel, and take {0} out",
                       settings.column ? "beats.column" : "beats.variable");
  } else {
    throw OtherContent(std::string(waveform_without_rate));
  }
}

void refuse_by_values(NumberSpan first, bool may_be_converter_counts, Strings& notes) {
  const auto count = [&](const auto& test) { return std::count_if(first.begin(), first.end(), test); };
  const auto zeros = count([](double value) { return value == 0; });
  if (zeros > 0 && zeros + count([](double value) { return value == 1; }) == std::ssize(first))
    fail("it holds only 0 and 1, as a mask does; give the times of the beats or their intervals");
  if (10 * count([](double value) { return value < 0; }) > std::ssize(first))
    fail(
        "many of its values are negative, as in a waveform or a detrended series; for an ECG or a pulse wave "
        "set signal.rate_hz, and otherwise export the beat-to-beat data");
  if (!is_smooth(first)) return;
  // A noisy ECG from a 10-bit converter. The intervals of so fast a heart are mostly jitter.
  if (const double usual = mean(first); may_be_converter_counts && usual > 100 && usual < 600)
    fail(
        "its values change as smoothly as a waveform does; for an ECG or a pulse wave set signal.rate_hz, "
        "and if they are single beats, set beats.kind to \"intervals\"");
  notes.emplace_back(
      "its values change as smoothly as a waveform or a resampled series does; if they are single beats, "
      "set beats.kind to \"intervals\", and if they are an ECG or a pulse wave, set signal.rate_hz");
}

}  // namespace

void refuse_other_than_beats(const BeatColumn& column, const Shape& shape, const BeatSettings& settings,
                             Strings& notes) {
  refuse_by_heading(column.heading, settings);
  if (column.stated.is_resampled)
    fail("it says that it was resampled, so its rows are not single beats; export the beat-to-beat data");
  if (shape.count < 12 || shape.rising >= 0.75) return;
  refuse_heart_wave(column, settings, notes);
  if (settings.kind != BeatKind::automatic) return;
  if (shape.falling > 0.95 && !shape.is_narrow)
    fail("its values fall throughout, as beat times do that run newest first; put the rows in reverse order");
  const auto first = [&](std::size_t count) {
    return NumberSpan(column.values).first(std::min(column.values.size(), count));
  };
  const bool is_adult_human = settings.least_ms >= 300;
  refuse_by_values(first(400), shape.is_whole && is_adult_human, notes);
  if (shape.count == column.values.size() && holds_each_value(first(2000)))
    fail<OtherContent>(
        "each of its values is repeated on the rows that follow, as when a device holds its last reading at "
        "a "
        "fixed rate, so the rows are not single beats; export the beat-to-beat data");
}

bool is_even_grid(NumberSpan times) {
  std::size_t even = 0;
  const double step = times.size() < 20 ? 0 : (times[10] - times[0]) / 10;
  for (std::size_t i = 1; i < times.size() && step > 0; ++i)
    even += std::abs((times[i] - times[i - 1]) / step - 1) < 0.01 ? 1 : 0;
  return step > 0 && 50 * even >= 49 * (times.size() - 1);
}

void note_equal_intervals(const Beats& beats, Strings& notes) {
  const auto is_like_first = [&](double length_ms) {
    return std::abs(length_ms - beats.length_ms[0]) < 1e-3;
  };
  if (beats.size() >= 60 && std::all_of(beats.length_ms.begin(), beats.length_ms.end(), is_like_first))
    notes.push_back(
        fmt::format("all its intervals are {:.6g} ms, as only those of a paced or simulated heart are; check "
                    "that its values "
                    "are beats, and not a clock or a counter",
                    beats.length_ms[0]));
}

}  // namespace kardia
