#include "kardia/input/input_file.hpp"

#include "kardia/containers/gzip.hpp"
#include "kardia/input/signals/heart.hpp"
#include "kardia/settings/registration.hpp"

namespace kardia {

// A new format of raw recordings is registered here. The first that takes a file reads it.
static const std::vector<SignalFormat>& signal_formats() {
  static const std::vector<SignalFormat> all{
      KARDIA_REGISTER(SignalFormat, brainvision_format), KARDIA_REGISTER(SignalFormat, wfdb_signal_format),
      KARDIA_REGISTER(SignalFormat, bids_format),        KARDIA_REGISTER(SignalFormat, edf_format),
      KARDIA_REGISTER(SignalFormat, xdf_format),         KARDIA_REGISTER(SignalFormat, ishne_format),
      KARDIA_REGISTER(SignalFormat, acq_format),         KARDIA_REGISTER(SignalFormat, eeglab_format),
      KARDIA_REGISTER(SignalFormat, mat_signal_format),  KARDIA_REGISTER(SignalFormat, numpy_signal_format),
      KARDIA_REGISTER(SignalFormat, xlsx_signal_format), KARDIA_REGISTER(SignalFormat, wav_format),
      KARDIA_REGISTER(SignalFormat, unisens_format),     KARDIA_REGISTER(SignalFormat, siemens_pmu_format),
      KARDIA_REGISTER(SignalFormat, cmrr_format),        KARDIA_REGISTER(SignalFormat, labchart_text_format),
      KARDIA_REGISTER(SignalFormat, opensignals_format), KARDIA_REGISTER(SignalFormat, acq_text_format),
      KARDIA_REGISTER(SignalFormat, apple_watch_format), KARDIA_REGISTER(SignalFormat, empatica_bvp_format),
      KARDIA_REGISTER(SignalFormat, polar_ppg_format),   KARDIA_REGISTER(SignalFormat, text_signal_format),
  };
  return all;
}

namespace {

SignalSource source_of(const Path& path, const RandomBytes& file) {
  SignalSource source{.path = path, .file = file, .head = file.read(0, SignalSource::head_bytes)};
  if (!is_gzip(source.head)) return source;
  source.head.resize(SignalSource::head_bytes);
  source.head.resize(ByteStream(file).read(source.head));
  return source;
}

Strings names_of_set(std::initializer_list<std::pair<const char*, bool>> settings) {
  Strings names;
  for (const auto& [name, is_set] : settings)
    if (is_set) names.emplace_back(name);
  return names;
}

Strings settings_for_beats(const BeatSettings& beats) {
  return names_of_set({{"beats.column", beats.column.has_value()},
                       {"beats.variable", beats.variable.has_value()},
                       {"beats.kind", beats.kind != BeatKind::automatic},
                       {"beats.unit", beats.unit != BeatUnit::automatic},
                       {"beats.rate_hz", beats.rate_hz.has_value()},
                       {"beats.where", !beats.where.empty()},
                       {"beats.keep", !beats.keep.empty()}});
}

Strings settings_for_signals(const SignalSettings& signal) {
  return names_of_set({{"signal.channel", signal.channel.has_value()},
                       {"signal.rate_hz", signal.rate_hz.has_value()},
                       {"signal.kind", signal.kind != SignalKind::automatic}});
}

}  // namespace

Source OpenedFile::whole() const {
  const bool is_all_in_head = source.head.size() == source.file.size();
  return {source.path, is_all_in_head ? source.head : source.file.whole()};
}

OpenedFile open_bytes(const Path& path, const RandomBytes& file, const BeatSettings& beats,
                      const SignalSettings& settings) {
  OpenedFile opened{.source = source_of(path, file)};
  opened.source.sheet = beats.sheet;
  if (beats.kind == BeatKind::heart_rate) return opened;
  const bool names_beats =
      (beats.column || beats.variable || beats.kind != BeatKind::automatic) && !settings.is_expected();
  for (const SignalFormat& format : signal_formats()) {
    if ((names_beats && format.is_general) || (beats.variable && format.name == "eeglab")) continue;
    opened.raw = format.read(opened.source, settings);
    if (!opened.raw) continue;
    for (const Channel& channel : opened.raw->channels) {
      if (channel.samples > 0 && !(channel.rate_hz >= 1e-6 && channel.rate_hz <= 1e7))
        fail("it gives the channel {} a rate of {} Hz, which cannot be right", quote(channel.name),
             channel.rate_hz);
    }
    break;
  }
  return opened;
}

OpenedFile open_file(const Path& path, const BeatSettings& beats, const SignalSettings& settings) {
  return open_bytes(path, RandomBytes::open(path), beats, settings);
}

Recording recording_of(const OpenedFile& opened, const BeatSettings& beats, const SignalSettings& signal) {
  Recording recording =
      opened.raw ? recording_from_signals(*opened.raw, beats, signal) : read_beats(opened.whole(), beats);
  if (const Strings unused = opened.raw ? settings_for_beats(beats) : settings_for_signals(signal);
      !unused.empty())
    recording.notes.push_back(fmt::format("it {}, so {} did not apply to it",
                                          opened.raw ? "is a raw recording" : "holds beats, and no waveform",
                                          join(unused, " and ")));
  if (opened.raw && signal.rate_hz && std::abs(recording.rate_hz.value_or(0) / *signal.rate_hz - 1) > 0.02)
    recording.notes.push_back(
        fmt::format("signal.rate_hz is {} Hz, and the file gives {:.5g} Hz, which was used", *signal.rate_hz,
                    recording.rate_hz.value_or(0)));
  return recording;
}

std::vector<Path> companion_files(const Path& path, const RandomBytes* opened) {
  std::vector<Path> files;
  const auto add = [&](const Path& file) {
    if (file != path && std::find(files.begin(), files.end(), file) == files.end()) files.push_back(file);
  };
  if (const auto header = wfdb_header_beside(path)) add(*header);
  try {
    const SignalSource source = source_of(path, opened != nullptr ? *opened : RandomBytes::open(path));
    for (const SignalFormat& format : signal_formats())
      if (format.companions != nullptr)
        for (const Path& file : format.companions(source)) add(file);
  } catch (const Error&) {
    // Reading the recording will say why.
  }
  return files;
}

}  // namespace kardia
