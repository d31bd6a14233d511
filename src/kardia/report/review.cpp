#include "kardia/report/review.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "kardia/analysis/loading.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/epochs/epochs.hpp"
#include "kardia/input/input_file.hpp"
#include "kardia/input/signals/heart.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/report/report_assets.hpp"
#include "kardia/report/review_signal.hpp"

namespace kardia {
namespace {

// Beyond these a page is slow to open.
constexpr std::size_t most_recording_samples = 8'000'000;
constexpr std::size_t most_page_samples = 32'000'000;

std::string review_events(const std::vector<Event>& events, const Protocol& protocol) {
  std::set<std::string> trial_codes;
  for (const auto& pcr : protocol.pcr)
    for (const auto& [condition, codes] : pcr.conditions)
      for (const Event& event : events_matching(events, codes)) trial_codes.insert(event.code);
  Strings list;
  for (const Event& event : events)
    list.push_back(JsonObject()
                       .number("time", event.onset_s)
                       .text("code", event.code)
                       .flag("is_trial", trial_codes.contains(event.code))
                       .close());
  return json_list(list);
}

std::string review_epochs(const LoadedRecording& loaded, const Protocol& protocol) {
  Strings list;
  for (const EpochSettings& epoch : protocol.epochs)
    for (const TimeSpan& whole : loaded.locate(epoch, protocol).spans)
      for (const TimeSpan& span : parts_of(whole))
        list.push_back(JsonObject()
                           .text("name", epoch.name)
                           .number("start", span.start_s)
                           .number("end", span.end_s)
                           .close());
  return json_list(list);
}

// One letter for each beat.
std::string review_labels(const Beats& beats, const std::vector<BeatMark>& marks) {
  constexpr double rounding_s = 1e-6;
  std::string labels;
  auto mark = marks.begin();
  for (const double time_s : beats.beat_s) {
    while (mark != marks.end() && mark->time_s < time_s - rounding_s) ++mark;
    labels += mark != marks.end() && mark->time_s <= time_s + rounding_s ? mark->label : 'N';
  }
  return labels;
}

Numbers doubtful_times(const Beats& beats, const std::vector<Edit>& edits) {
  Numbers times_s;
  for (std::size_t i = 0; i < beats.size(); ++i)
    if (beats.status[i] != Status::kept)
      times_s.insert(times_s.end(), {beats.beat_s[i], beats.beat_s[i + 1]});
  for (const Edit& edit : edits)
    for (const double time_s : {edit.start_s, edit.end_s})
      if (!std::isnan(time_s)) times_s.push_back(time_s);
  std::sort(times_s.begin(), times_s.end());
  return times_s;
}

// Returns what was left out of the signal.
std::string add_review_signal(const RecordingPlan& plan, const Protocol& study, const Recording& recording,
                              std::size_t most_samples, JsonObject& json) {
  const Protocol& protocol = plan.settings_or(study);
  const OpenedFile opened = open_file(study.folder / plan.beats, protocol.beats, protocol.signal);
  if (!opened.raw || !recording.signal) return {};
  // A recording keeps only the verdicts on its intervals, so the labels are found again.
  const FoundBeats found = find_beats(*opened.raw, protocol.signal);
  const auto& channels = opened.raw->channels;
  const auto channel = std::find_if(channels.begin(), channels.end(), [&](const Channel& one) {
    return one.name == found.channel && one.rate_hz == found.rate_hz;
  });
  if (channel == channels.end()) return {};
  const ReviewSignal signal =
      review_signal(*channel, doubtful_times(recording.beats, plan.edits), most_samples);
  json.text("labels", review_labels(recording.beats, found.marks))
      .text("origin", recording.signal->origin)
      .raw("signal", signal.json)
      .text("signal_note", signal.note);
  return signal.note;
}

void add_review_recording(const SubjectPlan& subject, const RecordingPlan& plan, const Protocol& study,
                          JsonObject& json, Strings& notes) {
  const Protocol& protocol = plan.settings_or(study);
  RecordingPlan unedited = plan;
  unedited.edits.clear();
  const LoadedRecording loaded = load_recording(subject.id, unedited, study);
  const Beats& beats = loaded.recording.beats;
  std::string statuses;
  for (const Status status : beats.status) statuses += static_cast<char>('0' + static_cast<int>(status));
  json.numbers("beat_s", beats.beat_s)
      .text("statuses", statuses)
      .raw("events", review_events(loaded.events, protocol))
      .raw("epochs", review_epochs(loaded, protocol));
  if (!loaded.recording.signal) return;
  const std::size_t most_samples =
      std::min(most_recording_samples, most_page_samples / subject.recordings.size());
  const std::string file = as_utf8(plan.beats);
  const std::string note =
      naming_file(file, [&] { return add_review_signal(plan, study, loaded.recording, most_samples, json); });
  if (!note.empty()) notes.push_back(with_file_name(file, note));
}

}  // namespace

ReviewPage review_page(const SubjectPlan& subject, const Strings& factors, const Protocol& protocol,
                       std::string_view edits_json) {
  ReviewPage page;
  Strings recordings;
  for (const RecordingPlan& plan : subject.recordings) {
    JsonObject json;
    json.text("file", as_utf8(plan.beats)).texts("levels", plan.levels);
    try {
      add_review_recording(subject, plan, protocol, json, page.notes);
    } catch (const Error& error) {
      json.text("error", as_utf8(error.what()));
      if (plan.exclusion() == nullptr) page.errors.emplace_back(error.what());
    }
    recordings.push_back(json.close());
  }
  const std::string_view frame = review_frame();
  constexpr std::string_view slot = "\"SUBJECT\"";
  page.html.append(frame.substr(0, frame.find(slot)))
      .append(JsonObject(",\n")
                  .text("id", subject.id)
                  .texts("factors", factors)
                  .raw("edits", edits_json)
                  .raw("recordings", json_list(recordings, ",\n"))
                  .close())
      .append(frame.substr(frame.find(slot) + slot.size()));
  return page;
}

}  // namespace kardia
