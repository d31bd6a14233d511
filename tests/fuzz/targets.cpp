#include "fuzz/targets.hpp"

#include <unistd.h>

#include <fstream>

#include "kardia/analysis/epoch_analysis.hpp"
#include "kardia/input/beats/table.hpp"
#include "kardia/input/events/alignment.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/input/input_file.hpp"
#include "kardia/input/signals/heart.hpp"
#include "kardia/input/signals/raw_events.hpp"
#include "kardia/input/wfdb.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/protocol/patterns.hpp"
#include "kardia/sheets/read_grid.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/store/manifest.hpp"
#include "kardia/store/stored_result.hpp"
#include "kardia/text/error.hpp"

namespace kardia::fuzz {
namespace {

template <class Work>
void attempt(const Work& work) {
  try {
    work();
  } catch (const Error&) {
  } catch (const NewerFormat&) {
  }
}

// Whatever is read must be a recording that the analyses can rely on.
void analyse(Recording recording) {
  Beats& beats = recording.beats;
  if (beats.beat_s.size() != beats.size() + 1 || !std::is_sorted(beats.beat_s.begin(), beats.beat_s.end()))
    std::abort();
  if (beats.duration_s() > 3000) return;
  const Protocol protocol;
  reject_artifacts(beats, protocol.artifacts);
  analyse_epoch(Slicer(beats, ArtifactAction::interpolate).slice(whole_span(beats)), {protocol, "all"});
}

void beats(const std::string& bytes) {
  // The size picks a zone for half of the inputs, so that both ways are tried.
  const auto zone = bytes.size() % 2 == 0 ? TimeZone::named("Europe/Madrid") : std::nullopt;
  analyse(read_beats({"", bytes}, {.zone = zone}));
}

void events(const std::string& bytes) {
  Recording recording{.clock = {.start = {.clock_s = 3600, .day = 19'675, .unix_s = 1.7e9}}, .rate_hz = 250};
  recording.beats.append(1000, 1e6);
  align_events(read_events({"", bytes}, {}), {}, recording);
}

void table(const std::string& bytes) { table_as_csv(to_table(read_headed_sheet(bytes), {"value"})); }

void wfdb(const std::string& bytes) {
  attempt([&] { parse_wfdb_header(bytes); });
  attempt([&] { read_events({"", bytes}, {.rate_hz = 250}); });
  analyse(read_beats({"", bytes}, {.rate_hz = 250}));
}

// The build for fuzzing skips the archive's checksums, so that changes reach the XML.
void xlsx(const std::string& bytes) { beats_from_grid(read_grid(bytes, TableOptions{}), BeatSettings{}); }

// matio reads version 7.3 in a process of its own, which may crash.
bool is_mat73(const std::string& bytes) {
  return bytes.starts_with("MATLAB") && bytes.size() >= 128 && bytes[bytes[126] == 'I' ? 125 : 124] != 1;
}

void mat(const std::string& bytes) {
  if (is_mat73(bytes)) return;
  attempt([&] { events(bytes); });
  beats(bytes);
}

// Whatever a reader offers must be readable to its end, with the promised number of samples at most.
void read_signals(const Path& path, const std::string& bytes) {
  const SignalSettings settings{.rate_hz = bytes.size() % 2 == 0 ? std::optional(100.0) : std::nullopt};
  const OpenedFile opened = open_bytes(path, RandomBytes(bytes), {}, settings);
  if (!opened.raw) return;
  // A header may promise millions of samples in thousands of channels, which teach nothing more.
  std::size_t left = 50'000;
  for (const Channel& channel : opened.raw->channels) {
    if (channel.samples + 1000 > left || channel.samples > left) return;
    left -= channel.samples + 1000;
    const auto values = channel.open();
    std::size_t count = 0;
    for (auto block = values->next(); !block.empty(); block = values->next()) count += block.size();
    if (count > channel.samples) std::abort();
  }
  attempt([&] { own_events(*opened.raw, {}); });
  // The detectors take a thousand times as long as a header does, so only some inputs go on to them.
  if (opened.raw->channels.size() <= 2 && std::hash<std::string>()(bytes) % 64 == 0)
    analyse(recording_from_signals(*opened.raw, {}, settings));
}

// Formats of one file differ only in their seeds.
void signals(const std::string& bytes) {
  if (!is_mat73(bytes)) read_signals("", bytes);
}

// Kept for the whole run, and in memory if it can be, since the disk would take most of the time.
struct ScratchFolder {
  Path path =
      (std::filesystem::is_directory("/dev/shm") ? "/dev/shm" : std::filesystem::temp_directory_path()) /
      fmt::format("kardia-fuzz-{}", getpid());

  ScratchFolder() { std::filesystem::create_directory(path); }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code error;
    std::filesystem::remove_all(path, error);
  }
};

// For a recording of several files, the input is their contents with form feeds between them.
template <std::size_t Count>
void signal_files(const std::string& bytes, const std::array<const char*, Count>& names) {
  static const ScratchFolder folder;
  Strings parts = split(bytes, '\f');
  parts.resize(Count);
  for (std::size_t i = 0; i < Count; ++i)
    std::ofstream(folder.path / names.at(i), std::ios::binary) << parts[i];
  if (!is_mat73(parts[0])) read_signals(folder.path / names[0], parts[0]);
}

void brainvision(const std::string& bytes) { signal_files(bytes, std::array{"a.vhdr", "a.vmrk", "a.eeg"}); }
void wfdb_signals(const std::string& bytes) { signal_files(bytes, std::array{"a.hea", "a.dat", "b.hea"}); }
void bids(const std::string& bytes) {
  signal_files(bytes, std::array{"sub-1_physio.tsv", "sub-1_physio.json", "sub-1_events.tsv"});
}

void unisens(const std::string& bytes) {
  signal_files(bytes, std::array{"unisens.xml", "ecg.bin", "marker.csv"});
}
void siemens_pmu(const std::string& bytes) { signal_files(bytes, std::array{"a.puls", "a.ext"}); }
void cmrr(const std::string& bytes) { signal_files(bytes, std::array{"a_PULS.log", "a_Info.log"}); }
void eeglab(const std::string& bytes) {
  if (!is_mat73(bytes)) read_signals("a.set", bytes);
}

void numpy(const std::string& bytes) {
  attempt([&] { signals(bytes); });
  mat(bytes);
}

void fit(const std::string& bytes) {
  attempt([&] { events(bytes); });
  beats(bytes);
}

void protocol(const std::string& bytes) {
  attempt([&] { parse_protocol("{}", {bytes}); });
  attempt([&] { placeholders_of(bytes); });
  empty_epoch(parse_protocol(bytes), "");
}

void result(const std::string& bytes) {
  attempt([&] { manifest_as_json(parse_manifest(bytes, "")); });
  if (const auto parsed = parse_result(bytes, "")) result_as_json(*parsed);
}

}  // namespace

void run_target(const std::string& name, const std::string& bytes) {
  static const std::map<std::string, void (*)(const std::string&)> targets{{"beats", beats},
                                                                           {"events", events},
                                                                           {"table", table},
                                                                           {"wfdb", wfdb},
                                                                           {"xlsx", xlsx},
                                                                           {"mat", mat},
                                                                           {"protocol", protocol},
                                                                           {"result", result},
                                                                           {"edf", signals},
                                                                           {"acq", signals},
                                                                           {"xdf", signals},
                                                                           {"ishne", signals},
                                                                           {"text_signals", signals},
                                                                           {"mat_signals", signals},
                                                                           {"brainvision", brainvision},
                                                                           {"wfdb_signals", wfdb_signals},
                                                                           {"bids", bids},
                                                                           {"unisens", unisens},
                                                                           {"siemens_pmu", siemens_pmu},
                                                                           {"cmrr", cmrr},
                                                                           {"eeglab", eeglab},
                                                                           {"numpy", numpy},
                                                                           {"wav", signals},
                                                                           {"fit", fit}};
  attempt([&] { targets.at(name)(bytes); });
}

}  // namespace kardia::fuzz
