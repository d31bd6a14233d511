// Signals in a MAT file.
#include "kardia/input/signals/array_signals.hpp"
#include "kardia/input/signals/eeglab.hpp"
#include "kardia/input/signals/mat_exports.hpp"

namespace kardia {
namespace {

std::optional<RawRecording> read_mat_signals(const SignalSource& source, const SignalSettings& settings) {
  if (!source.head.starts_with("MATLAB") &&
      !(source.head.size() > 20 && source.head.substr(13, 3) == std::string(3, '\0')))
    return std::nullopt;
  const std::string bytes = source.unpacked_file().whole();
  if (!is_mat(bytes)) return std::nullopt;
  const std::vector<MatArray> arrays = read_mat_arrays(bytes);
  if (auto exported = read_mat_export(arrays)) return exported;
  if (auto dataset = read_eeglab_arrays(arrays, source, settings)) return dataset;
  return read_array_signals(arrays, "mat", settings);
}

}  // namespace

SignalFormat mat_signal_format() { return {.name = "mat", .read = read_mat_signals, .is_general = true}; }

}  // namespace kardia
