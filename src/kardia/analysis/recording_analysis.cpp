#include "kardia/analysis/recording_analysis.hpp"

#include "kardia/analysis/epoch_analysis.hpp"
#include "kardia/analysis/flags.hpp"
#include "kardia/analysis/window_rows.hpp"
#include "kardia/epochs/averaging.hpp"
#include "kardia/protocol/own_measures.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/system/parallel.hpp"

namespace kardia {
namespace {

void add_curve_rows(const TableKind& kind, const EpochResult& result, const Strings& keys, Table& table) {
  for (const std::string& name : kind.curves) {
    const auto found = result.curves.find(name);
    if (found == result.curves.end() || found->second.x.empty()) continue;
    const Curve& curve = found->second;
    const Strings measure = kind.curves.size() > 1 ? Strings{name} : Strings{};
    table.add_row(keys, measure, curve.x[0], curve.y[0], kind.curve_unit, curve.note);
    table.add_points(keys.size() + measure.size(), NumberSpan(curve.x).subspan(1),
                     NumberSpan(curve.y).subspan(1));
  }
}

void add_epoch_rows(const EpochResult& result, const Strings& keys, Tables& tables) {
  if (Table* table = table_if_wanted(tables, "measures")) add_measure_rows(*table, result, keys);
  for (const TableKind& kind : table_kinds())
    if (Table* table = table_if_wanted(tables, kind.name)) add_curve_rows(kind, result, keys, *table);
}

// Empty unless the occurrences that have values differ much in their lengths.
std::string unequal_occurrences_note(const std::vector<EpochResult>& results,
                                     const std::vector<TimeSpan>& spans) {
  Numbers lengths_s;
  for (std::size_t i = 0; i < results.size(); ++i)
    if (results[i].find("coverage")->number > 0) lengths_s.push_back(spans[i].end_s - spans[i].start_s);
  const auto [shortest_s, longest_s] = extremes(lengths_s);
  if (!(longest_s > 2 * shortest_s)) return {};
  return fmt::format(
      "its occurrences weigh alike, though they last from {:.0f} to {:.0f} s, and each measure comes from "
      "those that are long enough for it",
      shortest_s, longest_s);
}

// `absence` says why there is none, if so.
EpochResult measure_occurrences(const std::vector<TimeSpan>& spans, const std::string& absence,
                                const Slicer& slicer, const EpochContext& context, Remarks& remarks) {
  const Protocol& protocol = context.protocol;
  std::vector<EpochResult> results(spans.size());
  parallel_for(results.size(),
               [&](std::size_t i) { results[i] = analyse_epoch(slicer.slice(spans[i]), context); });
  const std::string unequal = unequal_occurrences_note(results, spans);
  EpochResult result =
      results.empty() ? empty_epoch(protocol, absence) : average_results(std::move(results), "occurrences");
  if (spans.size() > 1) derive_measures(context, result);
  if (!unequal.empty())
    result.warnings.push_back(unequal + R"(; set its pool to "joined", or its segment_s)");
  for (Measure& measure : result.measures) measure.value.remark(unequal);
  for (const std::string_view method : result.methods) {
    ++remarks.methods[std::string(method)];
    ++remarks.methods[fmt::format("{} of an epoch", method)];
  }
  RunningMoments length_s;
  for (const TimeSpan& span : context.exclusion.empty() ? spans : std::vector<TimeSpan>{})
    if (const Slice slice = slicer.slice(span); reason_to_exclude(slice, protocol.artifacts).empty())
      length_s.add(slice.span_s);
  remarks.epoch_lengths_s.emplace_back(context.condition, length_s.mean());
  for (const std::string& warning : result.warnings)
    remarks.warnings.push_back(fmt::format("epoch {}: {}", quote(context.condition), warning));
  return result;
}

// Why the whole recording gives no values; empty if it does.
std::string reason_to_leave_out(const Beats& beats, const Protocol& protocol) {
  if (!protocol.artifacts || protocol.artifacts->scope != ExclusionScope::recording || beats.are_rates)
    return {};
  const std::size_t kept = beats.count(Status::kept);
  if (qualifies(kept, beats.size() - kept, *protocol.artifacts)) return {};
  return fmt::format(
      "only {:.1f}% of the recording's intervals were kept; artifacts.min_qualified asks for over {:g}%",
      100 * real(kept) / real(beats.size()), 100 * protocol.artifacts->min_qualified);
}

}  // namespace

Remarks analyse_recording(const LoadedRecording& loaded, const Protocol& protocol, Tables& tables) {
  Remarks remarks;
  judge_recording(loaded, protocol, remarks.flags);
  Strings& warnings = remarks.warnings;
  const auto tells_of_misfit = [&](const Flag& flag) { return flag.note.ends_with(*loaded.misfit); };
  if (loaded.misfit && std::none_of(remarks.flags.begin(), remarks.flags.end(), tells_of_misfit))
    warnings.push_back(*loaded.misfit);
  const std::string exclusion = reason_to_leave_out(loaded.recording.beats, protocol);
  const Slicer slicer(loaded.recording.beats, artifact_action(protocol));
  EpochJudge judge(loaded, slicer, protocol);
  const bool wants_curves =
      std::any_of(table_kinds().begin(), table_kinds().end(),
                  [&](const TableKind& kind) { return !kind.curves.empty() && tables.contains(kind.name); });
  for (const EpochSettings& epoch : protocol.epochs) {
    Strings keys = loaded.identity;
    keys.push_back(epoch.name);
    EpochContext context{.protocol = protocol,
                         .condition = epoch.name,
                         .seed = protocol.seed,
                         .keeps_curves = wants_curves,
                         .exclusion = exclusion,
                         .signal = loaded.recording.signal ? &*loaded.recording.signal : nullptr,
                         .beats = &loaded.recording.beats,
                         .events = loaded.events,
                         .recording = &loaded.recording,
                         .covariates = loaded.covariates};
    for (const std::string& key : keys) context.seed = derive_seed(context.seed, key);
    const Occurrences found = loaded.locate(epoch, protocol);
    if (!found.note.empty()) warnings.push_back(fmt::format("epoch {}: {}", quote(epoch.name), found.note));
    for (const auto& note : {other_start_note(epoch, loaded.recording),
                             lost_end_note(epoch, found, protocol.epochs, loaded.events),
                             lost_occurrences_note(found.spans, slicer, protocol)})
      if (note) warnings.push_back(fmt::format("epoch {}: {}", quote(epoch.name), *note));
    judge.judge(epoch.name, found.spans, remarks.flags);
    if (wants_curves || tables.contains("measures")) {
      add_epoch_rows(measure_occurrences(found.spans, found.note, slicer, context, remarks), keys, tables);
    }
    add_window_rows(loaded.recording, slicer, found.spans, context, keys, tables, remarks);
  }
  if (!loaded.events.empty() || tables.contains("pcr") || tables.contains("pcr_trials") ||
      tables.contains("pcr_scores"))
    for (const PcrSettings& settings : protocol.pcr)
      add_phasic_rows(loaded, protocol, settings, exclusion, tables, remarks);
  return remarks;
}

}  // namespace kardia
