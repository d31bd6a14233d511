// Beats in WFDB annotations.
#include <map>

#include "kardia/containers/encoding.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/input/wfdb.hpp"

namespace kardia {
namespace {

bool is_beat(const Annotation& annotation) { return is_beat_label(annotation.symbol); }

// Neither a beat nor any other mark that PhysioNet defines.
bool is_custom(const Annotation& annotation) {
  return !is_beat(annotation) && (annotation.symbol.size() != 1 || annotation.code > 41 ||
                                  annotation.code == 15 || annotation.code == 17);
}

// An annotator may change to another lead where one is noisy, or mark every beat on each lead.
void keep_one_channel(WfdbAnnotations& annotations, const BeatSettings& settings, Strings& notes) {
  std::map<unsigned, std::size_t> beats_by_channel;
  std::size_t doubles = 0;
  const Annotation* previous = nullptr;
  for (const Annotation& annotation : annotations.items) {
    if (!is_beat(annotation)) continue;
    ++beats_by_channel[annotation.channel];
    const double apart_s =
        previous == nullptr ? 0 : real(annotation.sample - previous->sample) / annotations.rate_hz;
    doubles += apart_s > 0 && apart_s < 0.12 && previous->channel != annotation.channel ? 1 : 0;
    previous = &annotation;
  }
  Strings channels;
  for (const auto& [channel, count] : beats_by_channel) channels.push_back(std::to_string(channel));
  Strings wanted;
  for (const auto& [key, values] : settings.where) {
    if (key != "channel")
      fail(R"(beats.where takes only "channel" for WFDB annotations, not {})", quote(key));
    wanted = values;
    if (wanted.size() != 1 || !contains(channels, wanted[0]))
      fail("beats.where must name one of the channels {}", quote_list(channels));
  }
  if (wanted.empty()) {
    const auto fullest = std::max_element(beats_by_channel.begin(), beats_by_channel.end(),
                                          [](const auto& a, const auto& b) { return a.second < b.second; });
    if (doubles == 0 || 20 * doubles < fullest->second) return;
    wanted = {std::to_string(fullest->first)};
    notes.push_back(fmt::format(
        R"(it marks the same beats on the channels {}, and channel {} was used; beats.where takes another, as in {{"channel": {}}})",
        quote_list(channels), wanted[0], channels.back()));
  }
  std::erase_if(annotations.items, [&](const Annotation& annotation) {
    return std::to_string(annotation.channel) != wanted[0];
  });
}

// A label of the file's own is taken for a beat where the other labels leave one missing.
void settle_custom_labels(std::vector<Annotation>& annotations, Strings& notes) {
  if (std::none_of(annotations.begin(), annotations.end(), is_custom)) return;
  Numbers beats;
  for (const Annotation& annotation : annotations)
    if (is_beat(annotation)) beats.push_back(real(annotation.sample));
  std::sort(beats.begin(), beats.end());
  const double usual = median(differences(beats));
  Strings symbols;
  std::size_t taken = 0;
  for (Annotation& annotation : annotations) {
    if (!is_custom(annotation)) continue;
    add_unique(symbols,
               annotation.symbol.empty() ? std::to_string(annotation.code) : annotation.symbol.substr(0, 2));
    const auto next = std::upper_bound(beats.begin(), beats.end(), real(annotation.sample));
    if (next == beats.begin() || next == beats.end() || !(*next - next[-1] > 1.4 * usual)) continue;
    annotation.symbol = "Q";
    ++taken;
  }
  notes.push_back(
      fmt::format("it has the label(s) {} of its own; {} of them stand where a beat is missing, and were "
                  "taken for beats that are not normal",
                  as_utf8(quote_list(symbols)), taken));
}

Recording wfdb_beats(Source& source, const BeatSettings& settings) {
  WfdbAnnotations annotations = read_annotations(source, settings.rate_hz, "beats.rate_hz");
  if (scores_epochs(annotations))
    fail<EventsNotBeats>(
        "its marks lie many seconds apart, so they score epochs and are no beats; name it in "
        "subjects.events");
  const double rate_hz = annotations.rate_hz;
  Recording recording{
      .clock = {.start = annotations.start}, .rate_hz = rate_hz, .kind = "times", .unit = "samples"};
  keep_one_channel(annotations, settings, recording.notes);
  settle_custom_labels(annotations.items, recording.notes);
  std::vector<BeatClass> classes;
  std::int64_t previous = 0;
  for (const Annotation& annotation : annotations.items) {
    if (!is_beat(annotation)) continue;
    const double time_s = real(annotation.sample) / rate_hz;
    if (classes.empty())
      recording.beats.beat_s.front() = time_s;
    else if (annotation.sample < previous)
      fail("the beat at sample {} goes backwards after {}; sort the annotations", annotation.sample,
           previous);
    else if (annotation.sample == previous)
      continue;  // the same beat, on another channel
    else
      recording.beats.append(time_s, real(annotation.sample - previous) * 1000 / rate_hz);
    classes.push_back(class_of_label(annotation.symbol));
    previous = annotation.sample;
  }
  apply_labels(std::move(classes), recording.beats);
  return recording;
}

}  // namespace

Format wfdb_beat_format() { return {.name = "wfdb", .recognises = is_wfdb, .read_beats = wfdb_beats}; }
// It is read as the binary form is.
Format wfdb_listing_format() { return {.name = "wfdb", .recognises = is_wfdb_listing}; }

}  // namespace kardia
