#include "kardia/analysis/loading.hpp"

#include "kardia/analysis/joined_parts.hpp"
#include "kardia/artifacts/edits.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/epochs/alignment_check.hpp"
#include "kardia/input/events/events_of.hpp"
#include "kardia/input/events/table.hpp"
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

constexpr std::string_view rows_mark = " (rows of ";

InputFile input_of_rows(const std::string& file, const TablePart& rows) {
  return {fmt::format("{}{}{})", as_utf8(file), rows_mark, join(rows.cells, ", ")), rows.sha256};
}

struct LoadedPart {
  Recording recording;
  PlacedEvents own_events;
  std::shared_ptr<const Channel> channel;
};

LoadedPart load_part(const FilePart& part, const RecordingPlan& plan, const Protocol& protocol,
                     const Path& folder, std::vector<InputFile>* inputs) {
  BeatSettings beats = protocol.beats;
  if (part.start) beats.start_time = part.start;
  if (part.rows) {
    if (inputs != nullptr) note_input(*inputs, input_of_rows(part.file, *part.rows));
    return {.recording = read_beats(part.rows->grid(), beats)};
  }
  const OpenedFile opened = open_input(folder, part.file, beats, protocol.signal, inputs);
  LoadedPart loaded{.recording = recording_of(opened, beats, protocol.signal)};
  if (opened.raw) loaded.channel = heart_channel(*opened.raw, loaded.recording);
  if (plan.takes_own_events || (opened.raw && plan.events == plan.beats))
    loaded.own_events = place_own_events(opened, protocol.events, loaded.recording);
  return loaded;
}

LoadedPart load_parts(const RecordingPlan& plan, const Protocol& protocol, const Path& folder,
                      std::vector<InputFile>* inputs) {
  std::optional<LoadedPart> whole;
  for (const FilePart& part : plan.files()) {
    naming_file(part.file == "-" ? "standard input" : part.file, [&] {
      LoadedPart loaded = load_part(part, plan, protocol, folder, inputs);
      if (!whole) {
        whole = std::move(loaded);
        return;
      }
      const double shift_s = append_part(whole->recording, loaded.recording);
      for (Event& event : loaded.own_events.events) {
        event.onset_s += shift_s;
        whole->own_events.events.push_back(std::move(event));
      }
      whole->channel.reset();
    });
  }
  return std::move(whole).value();
}

PlacedEvents place_file_of_events(const std::string& file, const RecordingPlan& plan,
                                  const Protocol& protocol, const Path& folder, Recording& recording,
                                  std::vector<InputFile>* inputs) {
  if (!plan.event_rows)
    return place_events_of(open_input(folder, file, as_events, SignalSettings{}, inputs), as_utf8(file),
                           protocol.events, recording);
  if (inputs != nullptr) note_input(*inputs, input_of_rows(file, *plan.event_rows));
  const EventFile events = events_from_grid(plan.event_rows->grid(), protocol.events);
  for (const std::string& note : events.notes) recording.notes.push_back(with_file_name(as_utf8(file), note));
  return align_events(events, protocol.events, recording);
}

}  // namespace

std::optional<std::string> InputFile::shared_table() const {
  const std::size_t mark = file.find(rows_mark);
  return mark != std::string::npos && file.ends_with(')') ? std::optional(file.substr(0, mark))
                                                          : std::nullopt;
}

LoadedRecording load_recording(const std::string& id, const RecordingPlan& plan, const Protocol& study,
                               std::vector<InputFile>* inputs) {
  if (!plan.problem.empty()) throw Error(plan.problem);
  const Protocol& protocol = plan.settings_or(study);
  LoadedRecording loaded{.identity = {id}};
  loaded.identity.insert(loaded.identity.end(), plan.levels.begin(), plan.levels.end());
  loaded.covariates = plan.covariates;
  auto [read, placed, channel] = load_parts(plan, protocol, study.folder, inputs);
  Recording& recording = loaded.recording = std::move(read);
  loaded.channel = std::move(channel);
  if (plan.events && (plan.events != plan.beats || !recording.signal))
    placed = naming_file(*plan.events, [&] {
      return place_file_of_events(*plan.events, plan, protocol, study.folder, recording, inputs);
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
  if (!recording.beats.are_rates) reject_artifacts(recording.beats, protocol.artifacts);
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
    std::vector<FilePart> files = plan.exclusion() == nullptr ? plan.files() : std::vector<FilePart>{};
    if (plan.events && !files.empty()) files.push_back({.file = *plan.events, .rows = plan.event_rows});
    for (const FilePart& part : files) {
      note_input(inputs, part.rows ? input_of_rows(part.file, *part.rows)
                                   : InputFile{as_utf8(part.file), hash_if_readable(folder / part.file)});
      if (!part.rows) note_companions(inputs, folder, part.file);
    }
  }
  return inputs;
}

}  // namespace kardia
