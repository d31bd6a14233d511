// Signals in a MAT file: vectors, or the columns of a matrix.
#include "kardia/input/mat_choice.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/input/signals/mat_exports.hpp"
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {
namespace {

// Fewer values than this are no recording of a waveform.
constexpr std::size_t least_samples = 500;

std::optional<RawRecording> read_mat_signals(const SignalSource& source, const SignalSettings& settings) {
  if (!source.head.starts_with("MATLAB") &&
      !(source.head.size() > 20 && source.head.substr(13, 3) == std::string(3, '\0')))
    return std::nullopt;
  const std::string bytes = source.unpacked_file().whole();
  if (!is_mat(bytes)) return std::nullopt;
  const std::vector<MatArray> arrays = read_mat_arrays(bytes);
  if (auto exported = read_mat_export(arrays)) return exported;
  const Arrays long_arrays = arrays_where(arrays, [](const MatArray& a) {
    return std::max(a.rows, a.columns()) >= least_samples && !a.numbers.empty();
  });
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
  std::optional<double> rate_hz = read_statements(arrays).rate_hz;
  for (const MatArray* time : times) {
    const double step_s = (time->numbers.back() - time->numbers.front()) / real(time->numbers.size() - 1) /
                          units_per_second(heading_of(*time).unit);
    if (!rate_hz && time->numbers.size() >= least_samples && step_s > 0 && step_s < 0.1) rate_hz = 1 / step_s;
  }
  if (!rate_hz) rate_hz = settings.rate_hz;
  if (!rate_hz) fail<OtherContent>("it holds a waveform, and states no sampling rate; set signal.rate_hz");
  RawRecording raw{.format = "mat"};
  for (const MatArray* array : long_arrays)
    if (role_of(heading_of(*array)) != Role::time) add_matrix_channels(*array, /*names=*/{}, *rate_hz, raw);
  return raw;
}

}  // namespace

SignalFormat mat_signal_format() { return {.name = "mat", .read = read_mat_signals}; }

}  // namespace kardia
