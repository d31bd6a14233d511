// What the report shows of a recording, thinned so that a day takes little more room than ten minutes.
#include <unordered_set>

#include "kardia/analysis/epoch_analysis.hpp"
#include "kardia/analysis/subject.hpp"
#include "kardia/output/json_writer.hpp"

namespace kardia {
namespace {

constexpr std::size_t tachogram_stretches = 4000;
constexpr std::size_t most_pairs = 2500;
constexpr std::size_t step_beats = 1024;
constexpr std::size_t most_marks = 2000;

bool is_shown_whole(const Beats& beats) { return beats.size() <= 3 * tachogram_stretches; }

// The shortest and the longest interval of each status in each stretch, so that no outlier is hidden.
std::vector<std::size_t> extreme_beats(const Beats& beats) {
  if (is_shown_whole(beats)) return column_range(0, beats.size());
  const std::size_t stretch = beats.size() / tachogram_stretches + 1;
  std::vector<std::size_t> chosen;
  for (std::size_t first = 0; first < beats.size(); first += stretch) {
    std::array<std::optional<std::array<std::size_t, 2>>, 3> by_status;
    for (std::size_t i = first; i < std::min(first + stretch, beats.size()); ++i) {
      auto& found = by_status[beats.status[i] == Status::kept ? 0 : (beats.status[i] == Status::gap ? 1 : 2)];
      if (!found) found = {i, i};
      if (beats.length_ms[i] < beats.length_ms[(*found)[0]]) (*found)[0] = i;
      if (beats.length_ms[i] > beats.length_ms[(*found)[1]]) (*found)[1] = i;
    }
    for (const auto& found : by_status)
      if (found) chosen.insert(chosen.end(), found->begin(), found->end());
  }
  std::sort(chosen.begin(), chosen.end());
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  return chosen;
}

double to_thousandths(double value) { return std::floor(value * 1000 + 0.5) / 1000; }

std::string tachogram(const Beats& beats) {
  Numbers onset_s;
  Numbers length_ms;
  std::string status;
  for (const std::size_t i : extreme_beats(beats)) {
    // The intervals tile time, so all of them need only the first onset.
    if (onset_s.empty() || !is_shown_whole(beats)) onset_s.push_back(to_thousandths(beats.beat_s[i]));
    length_ms.push_back(to_thousandths(beats.length_ms[i]));
    status += static_cast<char>('0' + static_cast<int>(beats.status[i]));
  }
  return JsonObject()
      .number("intervals", real(beats.size()))
      .numbers("onset_s", onset_s)
      .numbers("length_ms", length_ms)
      .text("status", status)
      .close();
}

// One pair for each occupied cell of a grid, which is made coarser until they are few enough.
Numbers poincare_pairs(const SeriesView& series, NumberSpan lengths) {
  for (double cell_ms = lengths.size() <= most_pairs ? 0 : mean(lengths) / 400;; cell_ms *= 1.5) {
    std::unordered_set<std::int64_t> occupied;
    const auto cell = [&](double length) {
      return static_cast<std::int64_t>(std::clamp(length / cell_ms, 0.0, 1e9));
    };
    Numbers pairs;
    for (std::size_t i = 1; i < lengths.size() && pairs.size() <= 2 * most_pairs; ++i) {
      if (series.adjacent[i] == 0 ||
          (cell_ms > 0 && !occupied.insert(cell(lengths[i - 1]) << 32U | cell(lengths[i])).second))
        continue;
      pairs.insert(pairs.end(), {to_thousandths(lengths[i - 1]), to_thousandths(lengths[i])});
    }
    if (pairs.size() <= 2 * most_pairs) return pairs;
  }
}

std::string epoch_view(const EpochSettings& epoch, const LoadedRecording& loaded, const Slicer& slicer,
                       const Protocol& protocol) {
  const std::vector<TimeSpan> spans = locate_epoch(epoch, loaded.recording, loaded.events).spans;
  Numbers edges_s;
  for (std::size_t i = 0; i < std::min(spans.size(), most_marks); ++i)
    edges_s.insert(edges_s.end(), {spans[i].start_s, spans[i].end_s});
  const SeriesView series = spans.empty() ? SeriesView{} : slicer.slice(spans.front()).series;
  JsonObject view;
  view.text("condition", epoch.name).numbers("edges_s", edges_s).number("intervals", real(series.size()));
  Numbers changed;
  const NumberSpan lengths = analysed_lengths(series, protocol, changed);
  // The page can take the epoch's intervals from the tachogram, if it has them as the measures saw them.
  if (!lengths.empty() && lengths.size() <= most_pairs && changed.empty() &&
      is_shown_whole(loaded.recording.beats) && artifact_action(protocol) == ArtifactAction::remove)
    return view.number("first_beat", real(slicer.intervals_in(spans.front()).first)).close();
  Numbers first(lengths.begin(), lengths.begin() + std::min<std::ptrdiff_t>(std::ssize(lengths), step_beats));
  for (double& length : first) length = to_thousandths(length);
  return view.numbers("pairs_ms", poincare_pairs(series, lengths)).numbers("first_ms", first).close();
}

}  // namespace

std::string describe_views(const LoadedRecording& loaded, const Protocol& protocol) {
  Table events({"onset_s", "code"});
  for (std::size_t i = 0; i < loaded.events.size(); i += loaded.events.size() / most_marks + 1)
    events.add_row(loaded.events[i].onset_s, loaded.events[i].code);
  const Slicer slicer(loaded.recording.beats, artifact_action(protocol));
  Strings epochs;
  for (const EpochSettings& epoch : protocol.epochs)
    epochs.push_back(epoch_view(epoch, loaded, slicer, protocol));
  return JsonObject()
      .texts("identity", loaded.identity)
      .raw("tachogram", tachogram(loaded.recording.beats))
      .raw("events", table_as_json(events))
      .raw("epochs", json_list(epochs))
      .close();
}

}  // namespace kardia
