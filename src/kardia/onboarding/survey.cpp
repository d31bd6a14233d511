#include "kardia/onboarding/survey.hpp"

#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/epochs/alignment_check.hpp"
#include "kardia/input/events/events_of.hpp"
#include "kardia/input/signals/heart.hpp"
#include "kardia/input/signals/raw_events.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/system/log.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

bool is_absolute(const RawEvent& event) {
  return std::holds_alternative<WrittenTime>(event.onset) || unix_divisor(std::get<double>(event.onset));
}

// Any column of numbers could be read as onsets, so it takes more than that to call a file events.
bool is_convincing(const EventFile& file) {
  return !file.events.empty() && (file.has_codes || is_absolute(file.events.front()));
}

// The facts about a file, in both forms.
class Description {
 public:
  void add(std::string_view key, std::string_view value) {
    if (value.empty())
      json_.raw(key, "null");
    else
      show(key, value).json_.text(key, value);
  }
  void add(std::string_view key, std::optional<double> value) {
    if (value) show(key, fmt::format("{}", std::round(*value * 1e6) / 1e6));
    json_.number(key, value.value_or(std::nan("")));
  }
  void add_list(std::string_view key, const Strings& values, std::string_view shown) {
    if (!values.empty()) show(key, shown);
    json_.texts(key, values);
  }
  void add_json(std::string_view key, const Strings& items, const Strings& shown) {
    show(key, join(shown, "\n" + std::string(18, ' ')));
    json_.raw(key, json_list(items, ",\n"));
  }
  std::string finish(OutputFormat format) {
    return format == OutputFormat::json ? json_.close() + "\n" : text_;
  }

 private:
  Description& show(std::string_view key, std::string_view value) {
    text_ += fmt::format("{:<18}{}\n", std::string(key) + ":", value);
    return *this;
  }
  JsonObject json_{",\n"};
  std::string text_;
};

void describe_beats(const Recording& recording, const Protocol& protocol, Description& description,
                    Strings& notes) {
  Beats beats = recording.beats;
  RunningMoments lengths;
  for (std::size_t i = 0; i < beats.size(); ++i)
    if (beats.status[i] != Status::gap) lengths.add(beats.length_ms[i]);
  description.add("column", recording.column);
  description.add("kind", recording.kind);
  description.add("unit", recording.unit);
  description.add("rate_hz", recording.rate_hz);
  description.add("start_time", format_time(recording.clock.start));
  description.add("intervals", lengths.count());
  description.add("normal_intervals", real(beats.count(Status::kept)));
  description.add("mean_ms", lengths.mean());
  description.add("duration_s", beats.duration_s());
  description.add("gaps", real(beats.count(Status::gap)));
  notes = recording.notes;
  reject_artifacts(beats, protocol.artifacts);
  if (const double outside = real(beats.count(Status::outside_limits)); outside > 0.05 * lengths.count()) {
    notes.push_back(fmt::format(
        "{:.1f}% of the intervals lie outside artifacts.limits_ms; other species need other limits",
        100 * outside / lengths.count()));
  }
}

// NaN for a channel that cannot be read, which need not be the heart's.
double mean_of_valid(const Channel& channel, Strings& notes) try {
  const auto values = channel.open();
  long double sum = 0;
  double count = 0;
  for (NumberSpan block = values->next(); !block.empty(); block = values->next()) {
    for (const double value : block) {
      sum += std::isfinite(value) ? value : 0;
      count += std::isfinite(value) ? 1 : 0;
    }
  }
  return static_cast<double>(sum / count);
} catch (const Error& error) {
  notes.push_back(fmt::format("its channel {} cannot be read: {}", quote(channel.name), error.what()));
  return no_value;
}

void describe_signals(const Survey& survey, const Protocol& protocol, Description& description,
                      Strings& notes) {
  const RawRecording& raw = *survey.raw;
  if (survey.recording) {
    const SignalFindings& findings = *survey.recording->signal;
    description.add("beats_from", findings.origin);
    description.add("unusable", findings.unusable_share);
    description.add("breaths",
                    findings.breaths ? std::optional(real(findings.breaths->size())) : std::nullopt);
  } else {
    description.add("start_time", format_time(raw.clock.start));
    for (const std::string& note : raw.notes)
      if (survey.problem.find(note) == std::string::npos) notes.push_back(note);
    notes.push_back(survey.problem);
  }
  Strings items;
  Strings shown;
  for (const Channel& channel : raw.channels) {
    const double mean_value = channel.fault.empty() ? mean_of_valid(channel, notes) : std::nan("");
    items.push_back(JsonObject()
                        .text("name", channel.name)
                        .number("rate_hz", channel.rate_hz)
                        .number("samples", real(channel.samples))
                        .text("unit", channel.unit)
                        .number("mean", mean_value)
                        .close());
    shown.push_back(fmt::format(
        "{} {}: {} samples at {:.7g} Hz, mean {} {}", items.size(), quote(channel.name), channel.samples,
        channel.rate_hz, std::isnan(mean_value) ? "none" : fmt::format("{:.6g}", mean_value), channel.unit));
  }
  for (const auto& [name, entries] : raw.marker_streams) {
    items.push_back(JsonObject()
                        .text("name", name)
                        .number("rate_hz", 0)
                        .number("samples", real(entries))
                        .text("unit", "")
                        .raw("mean", "null")
                        .close());
    shown.push_back(fmt::format("  {}: a stream of {} entries without a rate", quote(name), entries));
  }
  description.add_json("channels", items, shown);
  if (protocol.events.channel || raw.event_file) return;
  const EventFile all = own_events(raw, protocol.events);
  description.add("trigger_channel", all.column);
  description.add("triggers", all.column.empty()
                                  ? std::nullopt
                                  : std::optional(real(all.events.size() - raw.markers.size())));
  Strings codes;
  for (std::size_t i = raw.markers.size(); i < all.events.size() && codes.size() < 256; ++i)
    add_unique(codes, all.events[i].code);
  description.add_list("trigger_codes", codes, quote_list(codes));
  notes.insert(notes.end(), all.notes.begin(), all.notes.end());
}

void describe_events(const EventFile& file, Description& description, Strings& notes) {
  std::vector<Event> events;
  for (const RawEvent& event : file.events) events.push_back({.code = event.code});
  const Moment& first = file.events.front().onset;
  if (const auto* time = std::get_if<WrittenTime>(&first))
    description.add("first_onset", format_time(as_start_time(*time, file.date_orders)));
  else
    description.add("first_onset", std::get<double>(first));
  description.add("onset_unit", is_absolute(file.events.front())
                                    ? (std::holds_alternative<double>(first) ? "unix" : "clock")
                                    : (file.unit.empty() ? "as events.unit says" : file.unit));
  description.add_list("codes", event_codes(events), quote_list(event_codes(events)));
  notes.insert(notes.end(), file.notes.begin(), file.notes.end());
}

// Of the events in another file, or else of the recording's own.
void describe_placement(const Survey& survey, const std::optional<Path>& events, const Protocol& protocol,
                        Description& description, Strings& notes) {
  Recording recording = survey.recording.value();
  recording.notes.clear();
  PlacedEvents placed;
  if (events) {
    const std::string name = path_text(*events);
    placed = naming_file(name, [&] {
      return place_events_of(open_file(*events, as_events, {}), as_utf8(name), protocol.events, recording);
    });
  } else if (survey.raw || (survey.events && recording.format == "fit")) {
    EventFile own = survey.raw ? own_events(*survey.raw, protocol.events) : *survey.events;
    if (!survey.raw) own.counting = Counting::own;
    try {
      placed = align_events(own, protocol.events, recording);
    } catch (const Error& error) {
      notes.push_back(fmt::format("its events cannot be placed: {}", error.what()));
    }
  }
  if (events && placed.events.empty())
    fail("{}: it holds no event; check events.where and events.code, or give another file",
         path_text(*events));
  if (placed.events.empty()) return;
  if (events) {
    description.add("placed_events", real(placed.events.size()));
    description.add_list("placed_codes", event_codes(placed.events), quote_list(event_codes(placed.events)));
  }
  description.add("placement", placed.how);
  description.add("first_event_s", placed.events.front().onset_s);
  description.add("last_event_s", placed.events.back().onset_s);
  if (events)
    recording.notes.push_back(
        alignment_misfit(placed.events, recording.beats, protocol.events.offset_s, placed.share_a_clock)
            .value_or(""));
  for (const std::string& note : recording.notes)
    if (!note.empty()) add_unique(notes, note);
}

}  // namespace

Survey survey_file(const Path& file, const Protocol& protocol) {
  Survey survey;
  const std::string name = file == "-" ? "standard input" : path_text(file);
  Source source;
  bool is_known_otherwise = false;
  bool looks_like_events = false;
  try {
    const OpenedFile opened = open_file(file, protocol.beats, protocol.signal);
    survey.raw = opened.raw;
    if (opened.raw)
      survey.events = marked_events(*opened.raw, protocol.events);
    else
      source = opened.whole();
    survey.recording = recording_of(opened, protocol.beats, protocol.signal);
  } catch (const Error& error) {
    survey.problem = with_file_name(name, error.what());
    is_known_otherwise = dynamic_cast<const OtherContent*>(&error) != nullptr;
    looks_like_events = protocol.events.onset || dynamic_cast<const EventsNotBeats*>(&error) != nullptr;
  }
  if (survey.raw) return survey;
  // What `run` reads as beats is beats. Only annotations hold both.
  const bool is_settled = survey.recording ? !is_one_of(survey.recording->format, {"wfdb", "fit"})
                                           : survey.problem.find("the limit of") != std::string::npos;
  try {
    if (!is_settled)
      survey.events = naming_file(name, [&] { return read_events(std::move(source), protocol.events); });
  } catch (const Error& error) {
    if (looks_like_events) survey.problem = error.what();
  }
  // A refusal that knows what the file is stands, even if its times could pass for onsets.
  if (survey.events &&
      (survey.events->events.empty() || (!looks_like_events && survey.events->format != "fit" &&
                                         (is_known_otherwise || !is_convincing(*survey.events)))))
    survey.events.reset();
  return survey;
}

std::string describe_file(const Path& file, const std::optional<Path>& events, const Protocol& protocol,
                          OutputFormat format) {
  Protocol lenient = protocol;
  lenient.events.may_leave_codes_open = true;
  const Survey survey = survey_file(file, lenient);
  if (!survey.recording && !survey.events) throw Error(survey.problem);
  if (events && !survey.recording) throw Error(survey.problem);
  const bool has_events = survey.events && !survey.events->events.empty();
  Description description;
  Strings notes;
  description.add("file", as_utf8(path_text(file)));
  description.add("format", survey.recording ? survey.recording->format : survey.events->format);
  if (survey.recording)
    describe_beats(*survey.recording, protocol, description, notes);
  else if (!survey.raw)
    description.add("column", survey.events->column);
  if (!survey.recording && survey.events->format == "fit") notes.push_back(survey.problem);
  if (survey.raw)
    naming_file(path_text(file), [&] { describe_signals(survey, protocol, description, notes); });
  description.add("events", survey.events ? real(survey.events->events.size()) : 0);
  if (has_events) describe_events(*survey.events, description, notes);
  if (survey.recording) describe_placement(survey, events, protocol, description, notes);
  const Strings& unused = survey.recording ? survey.recording->unused : survey.events->unused;
  description.add_list("unused", unused, quote_list(unused));
  description.add_list("notes", notes, join(notes, "; "));
  return description.finish(format);
}

}  // namespace kardia
