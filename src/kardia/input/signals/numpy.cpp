// Signals in NumPy's .npy and .npz files.
#include "kardia/containers/numpy.hpp"

#include "kardia/input/signals/array_signals.hpp"

namespace kardia {
namespace {

std::optional<RawRecording> read_numpy_signals(const SignalSource& source, const SignalSettings& settings) {
  if (!is_numpy(source.head)) return std::nullopt;
  return read_array_signals(read_numpy_arrays(source.unpacked_file().whole(), source.path), "numpy",
                            settings);
}

}  // namespace

SignalFormat numpy_signal_format() {
  return {.name = "numpy", .read = read_numpy_signals, .is_general = true};
}

}  // namespace kardia
