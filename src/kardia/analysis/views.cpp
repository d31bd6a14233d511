// What the report shows of a recording. A long one is stored compactly, and a very long one thinned.
#include <unordered_map>

#include "kardia/analysis/compact_numbers.hpp"
#include "kardia/analysis/epoch_analysis.hpp"
#include "kardia/analysis/signal_view.hpp"
#include "kardia/analysis/subject.hpp"
#include "kardia/output/json_writer.hpp"

namespace kardia {
namespace {

constexpr std::size_t tachogram_stretches = 4000;
constexpr std::size_t most_pairs = 2500;
constexpr std::size_t step_beats = 1024;
constexpr std::size_t most_compact_beats = 1000000;
constexpr std::size_t beats_an_anchor = 256;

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

// Every interval, rounded. The onsets of some keep the rounding from adding up.
std::string compact_tachogram(const Beats& beats) {
  Numbers sampled_ms;
  Numbers anchors_s;
  for (std::size_t i = 0; i < beats.size(); i += beats_an_anchor) {
    sampled_ms.push_back(beats.length_ms[i]);
    anchors_s.push_back(to_thousandths(beats.beat_s[i]));
  }
  anchors_s.push_back(to_thousandths(beats.beat_s.back()));
  const double steps_a_ms = median(std::move(sampled_ms)) < 300 ? 10 : 1;
  CompactSeries lengths;
  for (const double length : beats.length_ms) lengths.add(std::llround(length * steps_a_ms));
  std::string runs;
  for_each_run(beats.status, 0, beats.size(), [&](Status status, std::size_t from, std::size_t to) {
    append_compact(runs, 8 * (to - from) + static_cast<std::size_t>(status));
  });
  return JsonObject()
      .number("intervals", real(beats.size()))
      .number("steps_a_ms", steps_a_ms)
      .text("lengths", lengths.text())
      .text("runs", runs)
      .number("beats_an_anchor", real(beats_an_anchor))
      .numbers("anchors_s", anchors_s)
      .close();
}

std::string tachogram(const Beats& beats) {
  if (!is_shown_whole(beats) && !beats.are_rates && beats.size() <= most_compact_beats)
    return compact_tachogram(beats);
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
void add_poincare_pairs(const SeriesView& series, NumberSpan lengths, JsonObject& view) {
  for (double cell_ms = lengths.size() <= most_pairs ? 0 : mean(lengths) / 400;; cell_ms *= 1.5) {
    std::unordered_map<std::int64_t, std::size_t> pair_of_cell;
    const auto cell = [&](double length) {
      return static_cast<std::int64_t>(std::clamp(length / cell_ms, 0.0, 1e9));
    };
    Numbers pairs;
    Numbers counts;
    for (std::size_t i = 1; i < lengths.size() && pairs.size() <= 2 * most_pairs; ++i) {
      if (series.adjacent[i] == 0) continue;
      if (cell_ms > 0) {
        const auto [entry, is_new] =
            pair_of_cell.try_emplace(cell(lengths[i - 1]) << 32U | cell(lengths[i]), counts.size());
        if (is_new) counts.push_back(0);
        ++counts[entry->second];
        if (!is_new) continue;
      }
      pairs.insert(pairs.end(), {to_thousandths(lengths[i - 1]), to_thousandths(lengths[i])});
    }
    if (pairs.size() > 2 * most_pairs) continue;
    view.numbers("pairs_ms", pairs);
    if (!counts.empty()) view.numbers("pair_counts", counts);
    return;
  }
}

// The centre, SD1 and SD2 of one occurrence, as hrv/time_domain.cpp defines them.
Numbers poincare_ellipse(const SeriesView& series, NumberSpan lengths) {
  Numbers steps;
  for (std::size_t i = 1; i < lengths.size(); ++i)
    if (series.adjacent[i] != 0) steps.push_back(lengths[i] - lengths[i - 1]);
  if (steps.size() < 2) return {};
  const double across = standard_deviation(steps) / std::sqrt(2.0);
  const double along_squared = 2 * std::pow(standard_deviation(lengths), 2) - across * across;
  if (along_squared < 0) return {};
  return {to_thousandths(mean(lengths)), to_thousandths(across), to_thousandths(std::sqrt(along_squared))};
}

std::string epoch_view(const EpochSettings& epoch, const LoadedRecording& loaded, const Slicer& slicer,
                       const Protocol& protocol) {
  const std::vector<TimeSpan> spans = loaded.locate(epoch, protocol).spans;
  Numbers edges_s;
  for (const TimeSpan& span : spans)
    for (const TimeSpan& part : parts_of(span)) edges_s.insert(edges_s.end(), {part.start_s, part.end_s});
  // The first occurrence that holds a pair of intervals is drawn.
  std::size_t drawn = 0;
  while (drawn + 1 < spans.size() && slicer.slice(spans[drawn]).series.size() < 2) ++drawn;
  const Slice slice = spans.empty() ? Slice{} : slicer.slice(spans[drawn]);
  const SeriesView& series = slice.series;
  JsonObject view;
  view.text("condition", epoch.name).numbers("edges_s", edges_s).number("intervals", real(series.size()));
  Numbers changed;
  const NumberSpan lengths = analysed_lengths(series, protocol, changed);
  // The tables give the mean over occurrences, which belongs to no one cloud.
  if (spans.size() > 1)
    view.number("drawn", real(drawn)).numbers("ellipse", poincare_ellipse(series, lengths));
  // The page can take the epoch's intervals from the tachogram, if it has them as the measures saw them.
  if (!lengths.empty() && lengths.size() <= most_pairs && changed.empty() && !slice.joined &&
      is_shown_whole(loaded.recording.beats) && artifact_action(protocol) == ArtifactAction::remove)
    return view.number("first_beat", real(slicer.intervals_in(spans[drawn]).first)).close();
  Numbers first(lengths.begin(), lengths.begin() + std::min<std::ptrdiff_t>(std::ssize(lengths), step_beats));
  for (double& length : first) length = to_thousandths(length);
  add_poincare_pairs(series, lengths, view);
  return view.numbers("first_ms", first).close();
}

// Only the local clock: hours in UTC would be taken for it.
void add_clock(const Recording& recording, JsonObject& view) {
  if (!recording.clock.start.clock_s || recording.clock.start.is_utc) return;
  Table changes({"at_s", "by_s"});
  for (const ClockChange& change : recording.clock.changes) changes.add_row(change.at_s, change.by_s);
  view.raw("clock", JsonObject()
                        .number("start_s", *recording.clock.start.clock_s)
                        .raw("changes", table_as_json(changes))
                        .close());
}

void add_places(const std::vector<Flag>& flags, JsonObject& view) {
  Table places({"condition", "flag", "start_s", "end_s"});
  for (const Flag& flag : flags)
    if (flag.place)
      places.add_row(flag.condition, flag.name, to_thousandths(flag.place->start_s),
                     to_thousandths(flag.place->end_s));
  if (places.rows() > 0) view.raw("places", table_as_json(places));
}

}  // namespace

std::string describe_views(const LoadedRecording& loaded, const std::vector<Flag>& flags,
                           const Protocol& protocol) {
  Table events({"onset_s", "code"});
  for (const Event& event : loaded.events) events.add_row(event.onset_s, event.code);
  const Slicer slicer(loaded.recording.beats, artifact_action(protocol));
  Strings epochs;
  for (const EpochSettings& epoch : protocol.epochs)
    epochs.push_back(epoch_view(epoch, loaded, slicer, protocol));
  JsonObject view;
  view.texts("identity", loaded.identity)
      .raw("tachogram", tachogram(loaded.recording.beats))
      .raw("events", table_as_json(events))
      .raw("epochs", json_list(epochs));
  if (!loaded.placement.empty()) view.text("placement", loaded.placement);
  add_clock(loaded.recording, view);
  add_places(flags, view);
  if (loaded.channel) view.raw("signal", describe_signal(*loaded.channel, loaded.recording.beats));
  return view.close();
}

}  // namespace kardia
