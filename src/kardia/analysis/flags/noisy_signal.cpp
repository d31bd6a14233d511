// A raw recording of which much is unusable.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

std::optional<Flag> flag_noise(const LoadedRecording& loaded, const Protocol& /*protocol*/) {
  const auto& signal = loaded.recording.signal;
  if (!signal || !signal->is_noisy()) return std::nullopt;
  const Beats& beats = loaded.recording.beats;
  return Flag{
      .value = signal->unusable_share,
      .note = fmt::format(
          "{:.1f}% of the channel {} is flat, clipped, missing or too noisy for its beats to be found",
          100 * signal->unusable_share, quote(loaded.recording.column)),
      .place = longest_hole(beats, {{std::min(0.0, beats.beat_s.front()), beats.beat_s.back()}})};
}

}  // namespace

FlagKind noisy_signal_flag() {
  return {.concern = {.name = "noisy_signal",
                      .title = "Noisy signal",
                      .meaning = "Over 10% of a raw recording is unusable. Look at the signal, or name "
                                 "another lead in signal.channel.",
                      .gravity = 45,
                      .place = "the longest time without a kept interval"},
          .of_recording = flag_noise};
}

}  // namespace kardia
