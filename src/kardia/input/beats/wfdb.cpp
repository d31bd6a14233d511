// Beats in WFDB annotations.
#include <map>
#include <set>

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

struct ChannelMarks {
  std::size_t beats = 0;
  std::size_t echoes =
      0;  // those that follow another channel's mark sooner than the next such mark follows them
};

// None if the channels take turns by the stretch, as when an annotator changes lead where one is noisy.
std::optional<unsigned> channel_with_own_beats(const std::vector<const Annotation*>& beats, double rate_hz) {
  std::map<unsigned, ChannelMarks> channels;
  std::size_t doubles = 0;
  std::size_t alternations = 0;
  for (std::size_t i = 0; i < beats.size(); ++i) {
    ++channels[beats[i]->channel].beats;
    if (i == 0 || beats[i - 1]->channel == beats[i]->channel) continue;
    const std::int64_t since = beats[i]->sample - beats[i - 1]->sample;
    if (since > 0 && real(since) < 0.12 * rate_hz) {
      ++doubles;
    } else if (since > 0 && i + 1 < beats.size() && beats[i + 1]->channel == beats[i - 1]->channel) {
      ++alternations;
      channels[beats[i]->channel].echoes += since < beats[i + 1]->sample - beats[i]->sample ? 1 : 0;
    }
  }
  if (channels.size() < 2) return std::nullopt;
  // A pulse follows its ECG by less than half a beat, and times the heart less well.
  const bool has_echoes = 2 * alternations > beats.size() && alternations > doubles && alternations >= 10;
  const auto own_beats = [&](const ChannelMarks& marks) {
    return marks.beats - (has_echoes ? marks.echoes : 0);
  };
  const auto best = std::max_element(channels.begin(), channels.end(), [&](const auto& a, const auto& b) {
    return own_beats(a.second) < own_beats(b.second);
  });
  return has_echoes || (doubles > 0 && 20 * doubles >= best->second.beats) ? std::optional(best->first)
                                                                           : std::nullopt;
}

// An annotator may mark every beat on each lead, or on the ECG and again on a pulse wave.
void keep_one_channel(WfdbAnnotations& annotations, const BeatSettings& settings, Strings& notes) {
  std::vector<const Annotation*> beats;
  std::set<unsigned> numbers;
  for (const Annotation& annotation : annotations.items) {
    if (!is_beat(annotation)) continue;
    beats.push_back(&annotation);
    numbers.insert(annotation.channel);
  }
  Strings channels;
  for (const unsigned number : numbers) channels.push_back(std::to_string(number));
  Strings wanted;
  for (const auto& [key, values] : settings.where) {
    if (key != "channel")
      fail(R"(beats.where takes only "channel" for WFDB annotations, not {})", quote(key));
    wanted = values;
    if (wanted.size() != 1 || !contains(channels, wanted[0]))
      fail("beats.where must name one of the channels {}", quote_list(channels));
  }
  if (wanted.empty()) {
    const auto channel = channel_with_own_beats(beats, annotations.rate_hz);
    if (!channel) return;
    wanted = {std::to_string(*channel)};
    notes.push_back(fmt::format(
        R"(it marks the same beats on the channels {}, and channel {} was used; beats.where takes another, as in {{"channel": {}}})",
        quote_list(channels), wanted[0], channels.back() == wanted[0] ? channels.front() : channels.back()));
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
