#include "fuzz/targets.hpp"

#include "kardia/core/error.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/input/mat.hpp"
#include "kardia/input/tabular.hpp"
#include "kardia/input/tidy_table.hpp"
#include "kardia/input/wfdb.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/pipeline/epoch_analysis.hpp"
#include "kardia/pipeline/manifest.hpp"
#include "kardia/pipeline/patterns.hpp"
#include "kardia/pipeline/stored_result.hpp"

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
  analyse_epoch(
      Slicer(beats, ArtifactAction::interpolate).slice({beats.beat_s.front(), beats.beat_s.back(), true}),
      {protocol, "all"});
}

void beats(const std::string& bytes) { analyse(read_beats({"", bytes}, {})); }

void events(const std::string& bytes) {
  Recording recording{{}, {3600, 19'675, 1.7e9}, 250};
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
void xlsx(const std::string& bytes) { beats_from_grid(read_grid(bytes, {}, std::nullopt, "sheet"), {}); }

// Our own check of the elements. matio itself runs in a process of its own, which may crash.
void mat(const std::string& bytes) { check_mat_elements(bytes); }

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
