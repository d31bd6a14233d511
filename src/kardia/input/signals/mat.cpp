// Signals in a MAT file: vectors, or the columns of a matrix.
#include "kardia/input/mat_choice.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/input/signals/mat_exports.hpp"
#include "kardia/input/signals/raw_recording.hpp"
#include "kardia/input/signals/row_clock.hpp"

#include <set>

namespace kardia {
namespace {

// Fewer values than this are no recording of a waveform.
constexpr std::size_t least_samples = 500;

std::size_t length_of(const MatArray& array) { return std::max(array.rows, array.columns()); }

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

// From a vector of times that is as long as the signal. None if there is none that fits the stated rate.
std::optional<RowTiming> timing_for(const MatArray& signal, const Arrays& times,
                                    std::optional<double> rate_hz) {
  for (const MatArray* time : times) {
    if (time->numbers.size() != length_of(signal)) continue;
    const std::string unit = heading_of(*time).unit;
    const double step = median(differences(NumberSpan(time->numbers).first(least_samples)));
    const bool is_in_ms = unit.empty() && rate_hz && std::abs(step * *rate_hz / 1000 - 1) < 0.02;
    const double per_second =
        is_in_ms ? 1000 : unix_divisor(time->numbers[0]).value_or(units_per_second(unit));
    const double span_s = (time->numbers.back() - time->numbers.front()) / per_second;
    if (!(span_s > 0 && step / per_second < 0.1)) continue;
    Numbers times_s = time->numbers;
    for (double& time_s : times_s) time_s /= per_second;
    RowClock clock(NumberSpan(times_s).first(std::min<std::size_t>(times_s.size(), 4000)), rate_hz, "sample");
    for (std::size_t i = 0; i < times_s.size(); ++i) clock.add(times_s[i], i + 1);
    RowTiming timing = clock.finish();
    if (!rate_hz) return timing;
    if (std::abs(timing.rate_hz / *rate_hz - 1) > 0.02) continue;
    if (timing.is_exact && timing.segments.size() == 1)
      timing.rate_hz = timing.segments[0].rate_hz = *rate_hz;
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

RawRecording timed_signals(const Arrays& signals, const Arrays& times, const Named<double>& rates,
                           const SignalSettings& settings) {
  RawRecording raw{.format = "mat"};
  std::optional<double> zero_s;
  for (const MatArray* signal : signals) {
    const auto stated_hz = rate_for(*signal, rates, signals);
    if (const auto timing = timing_for(*signal, times, stated_hz)) {
      add_signal(*signal, *timing, zero_s, raw);
    } else if (const auto rate_hz = stated_hz ? stated_hz : settings.rate_hz) {
      add_signal(*signal, {.rate_hz = *rate_hz}, zero_s, raw);
    } else {
      const std::string fault = rates.empty()
                                    ? "it holds a waveform, and states no sampling rate; set signal.rate_hz"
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

std::optional<RawRecording> read_mat_signals(const SignalSource& source, const SignalSettings& settings) {
  if (!source.head.starts_with("MATLAB") &&
      !(source.head.size() > 20 && source.head.substr(13, 3) == std::string(3, '\0')))
    return std::nullopt;
  const std::string bytes = source.unpacked_file().whole();
  if (!is_mat(bytes)) return std::nullopt;
  const std::vector<MatArray> arrays = read_mat_arrays(bytes);
  if (auto exported = read_mat_export(arrays)) return exported;
  const Arrays long_arrays = arrays_where(
      arrays, [](const MatArray& a) { return length_of(a) >= least_samples && !a.numbers.empty(); });
  const auto has_role = [](Role role) {
    return [role](const MatArray& a) { return a.numbers.size() > 2 && role_of(heading_of(a)) == role; };
  };
  const Arrays times = arrays_where(arrays, has_role(Role::time));
  const Arrays waveforms = arrays_where(arrays, has_role(Role::waveform));
  const bool has_peaks =
      !waveforms.empty() && std::any_of(times.begin(), times.end(), [&](const MatArray* a) {
        return 10 * a->numbers.size() < waveforms[0]->numbers.size();
      });
  // Beats that were saved beside their signal come first, since someone may have checked them.
  const bool has_beats = has_peaks || !arrays_where(arrays, has_role(Role::interval)).empty();
  if (long_arrays.empty() || (!settings.is_expected() && (has_beats || waveforms.empty())))
    return std::nullopt;
  Arrays signals = long_arrays;
  std::erase_if(signals, [](const MatArray* array) { return role_of(heading_of(*array)) == Role::time; });
  return timed_signals(signals, times, stated_rates(arrays), settings);
}

}  // namespace

SignalFormat mat_signal_format() { return {.name = "mat", .read = read_mat_signals}; }

}  // namespace kardia
