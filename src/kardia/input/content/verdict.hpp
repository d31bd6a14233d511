// Decides whether columns of numbers are a waveform, be they text, a workbook, MAT or NumPy.
#pragma once
#include "kardia/input/content/sample_clock.hpp"
#include "kardia/input/settings.hpp"

namespace kardia {

enum class Holds {
  no_waveform,  // the readers of beats and events say which of those it holds, if any
  waveform,
  waveform_if_it_beats,  // only a detector can tell it from beats that are counted in samples
};

struct Verdict {
  Holds holds = Holds::no_waveform;
  std::optional<SampleClock> clock;
};

// `stated_hz` is the file's own word on its rate.
Verdict judge_columns(const ColumnProfiles& columns, std::optional<double> stated_hz,
                      const SignalSettings& settings);

inline constexpr std::string_view waveform_without_rate =
    "it holds a waveform, and states no sampling rate; set signal.rate_hz";

}  // namespace kardia
