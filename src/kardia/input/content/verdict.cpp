#include "kardia/input/content/verdict.hpp"

#include "kardia/input/signals/channel_roles.hpp"

namespace kardia {
namespace {

constexpr double slowest_sample_s = 0.05;  // no heart beats this fast

// "resp" and "signal" also head the answers and the stimuli in a table of trials, which are not smooth.
bool is_named_waveform(const ColumnProfile& column) {
  if (column.nature == Nature::rising) return false;  // such as the times of its beats
  const Role role = role_of(column.heading);
  const ChannelRole as_channel = role_of_channel({.name = column.heading.text});
  const bool is_lead = as_channel == ChannelRole::ecg || as_channel == ChannelRole::pulse;
  if (role == Role::waveform) return is_lead || column.nature == Nature::smooth;
  return role == Role::unknown && is_lead && column.heading.name.size() > 1;
}

bool is_fast(const SampleClock& clock, const ColumnProfile& column) {
  const bool states_its_unit = column.is_clock_time || !column.heading.unit.empty() || column.first > 1e9;
  if (!(column.step > 0 && column.step / clock.per_second < slowest_sample_s)) return false;
  return clock.is_guess ? column.is_even && clock.per_second == 1 : states_its_unit || column.is_even;
}

}  // namespace

Verdict judge_columns(const ColumnProfiles& columns, std::optional<double> stated_hz,
                      const SignalSettings& settings) {
  const auto any = [&](const auto& test) { return std::any_of(columns.begin(), columns.end(), test); };
  // A name beats a guess.
  if (any([](const ColumnProfile& column) { return role_of(column.heading) == Role::interval; })) return {};
  const auto clock = find_sample_clock(columns, stated_hz ? stated_hz : settings.rate_hz);
  const bool has_fast_clock = clock && is_fast(*clock, columns[clock->column]);
  if (settings.is_expected() || any(is_named_waveform) ||
      (has_fast_clock && any(std::mem_fn(&ColumnProfile::varies_freely))) ||
      any(std::mem_fn(&ColumnProfile::is_heart_wave)))
    return {Holds::waveform, clock};
  // Uneven times may also be those of beats, in a unit other than they seem to have.
  const bool may_be_fast =
      clock && !clock->is_guess && columns[clock->column].step / clock->per_second < slowest_sample_s;
  if ((stated_hz || may_be_fast) &&
      any([](const ColumnProfile& column) { return column.nature == Nature::smooth; }))
    return {Holds::waveform_if_it_beats, clock};
  return {};
}

}  // namespace kardia
