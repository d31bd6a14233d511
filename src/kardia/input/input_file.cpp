#include "kardia/input/input_file.hpp"

#include "kardia/containers/gzip.hpp"
#include "kardia/settings/registration.hpp"

namespace kardia {

// A new format of raw recordings is registered here. The first that takes a file reads it.
static const std::vector<SignalFormat>& signal_formats() {
  static const std::vector<SignalFormat> all{
      KARDIA_REGISTER(SignalFormat, brainvision_format),   KARDIA_REGISTER(SignalFormat, wfdb_signal_format),
      KARDIA_REGISTER(SignalFormat, bids_format),          KARDIA_REGISTER(SignalFormat, edf_format),
      KARDIA_REGISTER(SignalFormat, xdf_format),           KARDIA_REGISTER(SignalFormat, ishne_format),
      KARDIA_REGISTER(SignalFormat, acq_format),           KARDIA_REGISTER(SignalFormat, mat_signal_format),
      KARDIA_REGISTER(SignalFormat, labchart_text_format), KARDIA_REGISTER(SignalFormat, opensignals_format),
      KARDIA_REGISTER(SignalFormat, acq_text_format),      KARDIA_REGISTER(SignalFormat, apple_watch_format),
      KARDIA_REGISTER(SignalFormat, empatica_bvp_format),  KARDIA_REGISTER(SignalFormat, polar_ppg_format),
      KARDIA_REGISTER(SignalFormat, text_signal_format),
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

}  // namespace

Source OpenedFile::whole() const {
  const bool is_all_in_head = source.head.size() == source.file.size();
  return {source.path, is_all_in_head ? source.head : source.file.whole()};
}

OpenedFile open_bytes(const Path& path, const RandomBytes& file, const BeatSettings& beats,
                      const SignalSettings& settings) {
  OpenedFile opened{.source = source_of(path, file)};
  const bool names_beats =
      (beats.column || beats.variable || beats.kind != BeatKind::automatic) && !settings.is_expected();
  for (const SignalFormat& format : signal_formats()) {
    if (names_beats && is_one_of(format.name, {"text", "mat"})) continue;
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
