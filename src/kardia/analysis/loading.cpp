#include "kardia/analysis/loading.hpp"

#include "kardia/artifacts/edits.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/epochs/alignment_check.hpp"
#include "kardia/input/events/events_of.hpp"
#include "kardia/input/signals/heart.hpp"
#include "kardia/system/heap.hpp"

namespace kardia {
namespace {

void note_input(std::vector<InputFile>& inputs, const InputFile& input) {
  if (std::find(inputs.begin(), inputs.end(), input) == inputs.end()) inputs.push_back(input);
}

void note_companions(std::vector<InputFile>& inputs, const Path& folder, const std::string& file,
                     const RandomBytes* opened = nullptr) {
  for (const Path& companion : companion_files(folder / file, opened)) {
    const Path named =
        (Path(file).parent_path() / companion.lexically_relative((folder / file).parent_path()))
            .lexically_normal();
    note_input(inputs, {as_utf8(path_text(named)), hash_if_readable(companion)});
  }
}

// The hash is of the file that is open, even if another takes its name meanwhile.
OpenedFile open_input(const Path& folder, const std::string& file, const BeatSettings& beats,
                      const SignalSettings& signal, std::vector<InputFile>* inputs) {
  const Path path = folder / file;
  const RandomBytes bytes = RandomBytes::open(path);
  expect_input(bytes.size());
  if (inputs != nullptr) {
    note_input(*inputs, {as_utf8(file), bytes.sha256()});
    note_companions(*inputs, folder, file, &bytes);
  }
  return open_bytes(path, bytes, beats, signal);
}

// None if another channel has the same name and rate, since the report must not show the wrong one.
std::shared_ptr<const Channel> heart_channel(const RawRecording& raw, const Recording& recording) {
  const auto fits = [&](const Channel& one) {
    return one.name == recording.column && one.rate_hz == recording.rate_hz;
  };
  if (std::count_if(raw.channels.begin(), raw.channels.end(), fits) != 1) return nullptr;
  return std::make_shared<const Channel>(*std::find_if(raw.channels.begin(), raw.channels.end(), fits));
}

}  // namespace

LoadedRecording load_recording(const std::string& id, const RecordingPlan& plan, const Protocol& study,
                               std::vector<InputFile>* inputs) {
  if (!plan.problem.empty()) throw Error(plan.problem);
  const Protocol& protocol = plan.settings_or(study);
  LoadedRecording loaded{.identity = {id}};
  loaded.identity.insert(loaded.identity.end(), plan.levels.begin(), plan.levels.end());
  Recording& recording = loaded.recording;
  PlacedEvents placed;
  naming_file(plan.beats == "-" ? "standard input" : plan.beats, [&] {
    const OpenedFile opened = open_input(study.folder, plan.beats, protocol.beats, protocol.signal, inputs);
    recording = recording_of(opened, protocol.beats, protocol.signal);
    if (opened.raw) loaded.channel = heart_channel(*opened.raw, recording);
    if (plan.takes_own_events || (opened.raw && plan.events == plan.beats))
      placed = place_own_events(opened, protocol.events, recording);
  });
  if (plan.events && (plan.events != plan.beats || !recording.signal))
    placed = naming_file(*plan.events, [&] {
      return place_events_of(open_input(study.folder, *plan.events, as_events, SignalSettings{}, inputs),
                             as_utf8(*plan.events), protocol.events, recording);
    });
  loaded.events = std::move(placed.events);
  loaded.placement = std::move(placed.how);
  edit_beats(recording.beats, plan.edits);
  if (const std::size_t marked = recording.beats.count(Status::abnormal_label);
      marked > 0 && !protocol.artifacts)
    recording.notes.push_back(
        fmt::format("{} interval(s) that the file marks as not normal were kept, since the artifact stage is "
                    "off; to drop those alone, set artifacts.rule to \"none\"",
                    marked));
  reject_artifacts(recording.beats, protocol.artifacts);
  edit_verdicts(recording.beats, plan.edits);
  if (plan.events || plan.takes_own_events) drop_trials(loaded.events, plan.edits);
  if (plan.events)
    loaded.misfit =
        alignment_misfit(loaded.events, recording.beats, protocol.events.offset_s, placed.share_a_clock);
  return loaded;
}

std::string hash_if_readable(const Path& file) {
  try {
    return RandomBytes::open(file).sha256();
  } catch (const Error&) {
    return {};
  }
}

std::vector<InputFile> hash_inputs(const SubjectPlan& subject, const Path& folder) {
  std::vector<InputFile> inputs;
  for (const RecordingPlan& plan : subject.recordings) {
    for (const auto& file : {std::optional(plan.beats), plan.events}) {
      if (!file || plan.exclusion() != nullptr) continue;
      note_input(inputs, {as_utf8(*file), hash_if_readable(folder / *file)});
      note_companions(inputs, folder, *file);
    }
  }
  return inputs;
}

}  // namespace kardia
