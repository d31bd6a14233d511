// Beats in WFDB annotations.
#include "kardia/input/wfdb.hpp"
#include "kardia/input/beats/series.hpp"

namespace kardia {
namespace {

Recording wfdb_beats(Source& source, const BeatSettings& settings) {
  const std::vector<Annotation> annotations = parse_annotations(source.bytes);
  const WfdbHeader header = wfdb_timing(source, annotations, settings.rate_hz, "beats.rate_hz");
  Recording recording{.start = header.start, .rate_hz = header.rate_hz, .kind = "times", .unit = "samples"};
  recording.beats.beat_s.clear();
  std::vector<bool> is_normal;
  std::int64_t previous = 0;
  for (const Annotation& annotation : annotations) {
    if (!is_beat_label(annotation.symbol())) continue;
    const double time_s = real(annotation.sample) / *header.rate_hz;
    if (is_normal.empty())
      recording.beats.beat_s.push_back(time_s);
    else if (annotation.sample < previous)
      fail("the beat at sample {} goes backwards after {}; sort the annotations", annotation.sample,
           previous);
    else if (annotation.sample == previous)
      continue;  // the same beat, on another channel
    else
      recording.beats.append(time_s, real(annotation.sample - previous) * 1000 / *header.rate_hz);
    is_normal.push_back(annotation.symbol() == "N");
    previous = annotation.sample;
  }
  apply_labels(is_normal, recording.beats);
  return recording;
}

}  // namespace

Format wfdb_beat_format() { return {.name = "wfdb", .recognises = is_wfdb, .read_beats = wfdb_beats}; }

}  // namespace kardia
