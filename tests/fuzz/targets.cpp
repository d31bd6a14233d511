#include "fuzz/targets.hpp"

#include "kardia/analysis/epoch_analysis.hpp"
#include "kardia/core/error.hpp"
#include "kardia/decode/read_grid.hpp"
#include "kardia/decode/tidy_table.hpp"
#include "kardia/input/beats/table.hpp"
#include "kardia/input/events/alignment.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/input/wfdb.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/protocol/patterns.hpp"
#include "kardia/store/manifest.hpp"
#include "kardia/store/stored_result.hpp"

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
  Recording recording{.start = {.clock_s = 3600, .day = 19'675, .unix_s = 1.7e9}, .rate_hz = 250};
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

// Versions 4 to 7. matio reads version 7.3 in a process of its own, which may crash.
void mat(const std::string& bytes) {
  if (bytes.starts_with("MATLAB") && bytes.size() >= 128 && bytes[bytes[126] == 'I' ? 125 : 124] != 1) return;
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
  static const std::map<std::string, void (*)(const std::string&)> targets{
      {"beats", beats}, {"events", events}, {"table", table},       {"wfdb", wfdb},
      {"xlsx", xlsx},   {"mat", mat},       {"protocol", protocol}, {"result", result}};
  attempt([&] { targets.at(name)(bytes); });
}

}  // namespace kardia::fuzz
