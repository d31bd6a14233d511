// The samples of a WFDB signal file, in any of its storage formats.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

struct WfdbSignal {
  std::string file, name, unit = "mV";
  int format = 0;
  std::size_t per_frame = 1, skew = 0, first_byte = 0;
  double gain = 200, baseline = 0, first_value = 0;
  // Among the signals of its file: how many come before it, and how many samples of a frame.
  std::size_t position = 0, within = 0;
  std::size_t frame_samples = 1;
};

// The whole frames in the file.
std::size_t wfdb_frames(const RandomBytes& file, const WfdbSignal& signal);
std::unique_ptr<ValueStream> open_wfdb_signal(const RandomBytes& file, const WfdbSignal& signal,
                                              std::size_t frames);

}  // namespace kardia
