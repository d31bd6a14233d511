#include "kardia/input/signals/array_signals.hpp"

#include <set>
#include <utility>

#include "kardia/input/beats/series.hpp"
#include "kardia/input/content/heart_wave.hpp"
#include "kardia/input/content/verdict.hpp"
#include "kardia/input/mat_choice.hpp"
#include "kardia/input/signals/mat_exports.hpp"
#include "kardia/input/signals/row_clock.hpp"

namespace kardia {
namespace {

// Fewer values than this are no recording of a waveform.
constexpr std::size_t least_samples = 500;

std::size_t length_of(const MatArray& array) { return std::max(array.rows, array.columns()); }

// A vector, or one column of a matrix along its longer side.
struct ArrayColumn {
  const MatArray* array;
  std::size_t index;

  std::size_t count() const { return array->numbers.size() / length_of(*array); }
  std::string name() const {
    return count() == 1 ? array->name : fmt::format("{} {}", array->name, index + 1);
  }
  Numbers values(std::size_t most) const {
    const bool is_tall = array->rows >= array->columns();
    Numbers found(std::min(most, length_of(*array)));
    for (std::size_t i = 0; i < found.size(); ++i)
      found[i] = array->numbers[is_tall ? index * length_of(*array) + i : i * count() + index];
    return found;
  }
};
using ArrayColumns = std::vector<ArrayColumn>;

// The table that an array makes with all the others of its length. Its own columns come first.
ArrayColumns columns_beside(const MatArray& own, Arrays arrays) {
  constexpr std::size_t most_columns = 64;
  std::stable_partition(arrays.begin(), arrays.end(), [&](const MatArray* array) { return array == &own; });
  ArrayColumns columns;
  for (const MatArray* array : arrays)
    for (ArrayColumn column{array, 0}; length_of(*array) == length_of(own) && column.index < column.count() &&
                                       columns.size() < most_columns;
         ++column.index)
      columns.push_back(column);
  return columns;
}

ColumnProfiles profiles_of(const ArrayColumns& columns) {
  ColumnProfiles profiles;
  for (const ArrayColumn& column : columns) {
    // The name of a matrix is not that of its clock.
    Heading heading = heading_of(*column.array);
    const Numbers first = column.values(4000);
    if (column.count() > 1 && std::is_sorted(first.begin(), first.end())) heading = {};
    profiles.push_back(profile_column(heading, first, [column] { return column.values(heart_wave_values); }));
  }
  return profiles;
}

// The rates that a file states, each under the name of its variable.
Named<double> stated_rates(const std::vector<MatArray>& arrays) {
  Named<double> rates;
  for (const MatArray& array : arrays) {
    if (array.numbers.size() + array.texts.size() != 1) continue;
    Strings words = split(replace_all(array.name.substr(array.name.rfind('.') + 1), "_", " "), ' ');
    words.push_back(join(words, "_"));
    // As in "fs_resp", a rate may carry the name of its signal. "heart_rate" is none.
    std::erase_if(words, [has_parts = words.size() > 2](const std::string& word) {
      return has_parts && is_one_of(lower(word), {"rate", "freq"});
    });
    Statements stated;
    for (const std::string& word : words)
      stated.add(word, array.texts.empty() ? format_number(array.numbers[0]) : array.texts[0]);
    if (stated.rate_hz) rates.emplace_back(lower(array.name), *stated.rate_hz);
  }
  return rates;
}

// That which shares the signal's name or its structure, or else the one that names no other signal.
std::optional<double> rate_for(const MatArray& signal, const Named<double>& rates, const Arrays& signals) {
  const auto belongs_to = [](const std::string& rate, const MatArray& array) {
    const std::string name = lower(array.name);
    const std::string parent = name.substr(0, name.rfind('.') + 1);
    if (!parent.empty())
      return rate.starts_with(parent) && rate.find('.', parent.size()) == std::string::npos;
    const Strings words = split(name, '_');
    return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
      return word.size() > 2 && rate.find(word) != std::string::npos;
    });
  };
  std::array<std::set<double>, 3> candidates;
  for (const auto& [name, rate_hz] : rates) {
    const auto owns = [&, &rate = name](const MatArray* array) { return belongs_to(rate, *array); };
    const std::string leaf = lower(signal.name.substr(signal.name.rfind('.') + 1));
    if (owns(&signal) && name.find(leaf, name.rfind('.') + 1) != std::string::npos)
      candidates[0].insert(rate_hz);
    if (owns(&signal)) candidates[1].insert(rate_hz);
    if (std::none_of(signals.begin(), signals.end(), owns) || rates.size() == 1)
      candidates[2].insert(rate_hz);
  }
  for (const std::set<double>& found : candidates)
    if (!found.empty()) return found.size() == 1 ? std::optional(*found.begin()) : std::nullopt;
  return std::nullopt;
}

RowTiming follow_times(const ArrayColumn& column, double per_second, std::optional<double> rate_hz) {
  Numbers times_s = column.values(length_of(*column.array));
  for (double& time_s : times_s) time_s /= per_second;
  RowClock clock(NumberSpan(times_s).first(std::min<std::size_t>(times_s.size(), 4000)), rate_hz, "sample");
  for (std::size_t i = 0; i < times_s.size(); ++i) clock.add(times_s[i], i + 1);
  return clock.finish();
}

// From a column of times that is as long as the signal. None if there is none that fits the stated rate.
std::optional<RowTiming> timing_for(const MatArray& signal, const Arrays& arrays,
                                    std::optional<double> stated_hz, std::optional<double> set_hz) {
  const ArrayColumns columns = columns_beside(signal, arrays);
  ColumnProfiles profiles = profiles_of(columns);
  while (const auto clock = find_sample_clock(profiles, stated_hz ? stated_hz : set_hz)) {
    const double step_s = std::exchange(profiles[clock->column].step, 0) / clock->per_second;
    if (step_s >= 0.1) continue;
    RowTiming timing = follow_times(columns[clock->column], clock->per_second, stated_hz);
    if (stated_hz && std::abs(timing.rate_hz / *stated_hz - 1) > 0.02) continue;
    if (stated_hz && timing.is_exact && timing.segments.size() == 1)
      timing.rate_hz = timing.segments[0].rate_hz = *stated_hz;
    if (!stated_hz) check_rate(std::nullopt, set_hz, timing);
    if (clock->is_guess && !stated_hz && !set_hz)
      timing.notes.push_back(guessed_clock_note(columns[clock->column].name(), *clock, timing.rate_hz));
    return timing;
  }
  return std::nullopt;
}

// Second 0 is the first sample of the first signal that has times.
void add_signal(const MatArray& signal, const RowTiming& timing, std::optional<double>& zero_s,
                RawRecording& raw) {
  if (!zero_s && !timing.segments.empty()) {
    zero_s = timing.first_s;
    if (unix_divisor(*zero_s) == 1)
      raw.clock.start.unix_s = zero_s;
    else if (std::abs(*zero_s) > 2 / timing.rate_hz)  // MATLAB's users number the first sample 1
      raw.clock.origin_s = *zero_s;
  }
  const std::size_t first = raw.channels.size();
  add_matrix_channels(signal, /*names=*/{}, timing.rate_hz, raw);
  for (Channel& channel : std::span(raw.channels).subspan(first)) {
    channel.segments = timing.segments;
    for (Segment& segment : channel.segments) segment.start_s += timing.first_s - zero_s.value();
    channel.late_s = timing.late_s;
    channel.notes = timing.notes;
  }
}

RawRecording timed_signals(const Arrays& arrays, const Named<double>& rates, const SignalSettings& settings) {
  Arrays signals = arrays;
  std::erase_if(signals, [](const MatArray* array) { return role_of(heading_of(*array)) == Role::time; });
  RawRecording raw;
  std::optional<double> zero_s;
  for (const MatArray* signal : signals) {
    const auto stated_hz = rate_for(*signal, rates, signals);
    if (const auto timing = timing_for(*signal, arrays, stated_hz, settings.rate_hz)) {
      add_signal(*signal, *timing, zero_s, raw);
    } else if (const auto rate_hz = stated_hz ? stated_hz : settings.rate_hz) {
      add_signal(*signal, {.rate_hz = *rate_hz}, zero_s, raw);
    } else {
      const std::string fault = rates.empty()
                                    ? std::string(waveform_without_rate)
                                    : fmt::format(
                                          "it states several sampling rates, and their names do not say "
                                          "which is that of {}; set signal.rate_hz",
                                          quote(signal->name));
      raw.channels.push_back(faulty_channel({.name = signal->name}, fault));
    }
  }
  if (!raw.channels.empty() && std::none_of(raw.channels.begin(), raw.channels.end(),
                                            [](const Channel& channel) { return channel.fault.empty(); }))
    throw OtherContent(raw.channels.front().fault);
  return raw;
}

// Beats that were saved beside their signal come first, since someone may have checked them.
bool has_beats_beside(const MatArray& waveform, const std::vector<MatArray>& arrays) {
  const bool is_named = role_of(heading_of(waveform)) == Role::waveform;
  return std::any_of(arrays.begin(), arrays.end(), [&](const MatArray& array) {
    const Role role = role_of(heading_of(array));
    if (array.numbers.size() <= 2 || 10 * array.numbers.size() >= waveform.numbers.size())
      return array.numbers.size() > 2 && role == Role::interval;
    return role == Role::interval || role == Role::time ||
           (role == Role::unknown && !is_named && array.is_vector() && array.numbers.size() >= 20 &&
            plausible_kind(array.numbers, {}));
  });
}

}  // namespace

std::optional<RawRecording> read_array_signals(const std::vector<MatArray>& arrays, std::string_view format,
                                               const SignalSettings& settings) {
  const Arrays long_arrays = arrays_where(
      arrays, [](const MatArray& a) { return length_of(a) >= least_samples && !a.numbers.empty(); });
  const auto is_waveform = [&](const MatArray* array) {
    const ColumnProfiles columns = profiles_of(columns_beside(*array, long_arrays));
    return judge_columns(columns, /*stated_hz=*/std::nullopt, settings).holds == Holds::waveform;
  };
  const auto waveform = std::find_if(long_arrays.begin(), long_arrays.end(), is_waveform);
  if (waveform == long_arrays.end() || (!settings.is_expected() && has_beats_beside(**waveform, arrays)))
    return std::nullopt;
  RawRecording raw = timed_signals(long_arrays, stated_rates(arrays), settings);
  raw.format = format;
  return raw;
}

}  // namespace kardia
