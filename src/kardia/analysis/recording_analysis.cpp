#include "kardia/analysis/recording_analysis.hpp"

#include "kardia/analysis/epoch_analysis.hpp"
#include "kardia/core/parallel.hpp"

namespace kardia {
namespace {

template <class... Keys>
void add_measure_rows(Table& table, const EpochResult& result, const Keys&... keys) {
  for (const Measure& measure : result.measures)
    table.add_row(keys..., measure.name, measure.value.number, measure.info->unit, measure.value.note);
}

void add_epoch_rows(const EpochResult& result, const Strings& keys, Tables& tables) {
  if (Table* table = table_if_wanted(tables, "measures")) add_measure_rows(*table, result, keys);
  const auto add_curve = [&](std::string_view name, const Curve& curve, std::string_view unit) {
    Table* table = table_if_wanted(tables, name);
    for (std::size_t i = 0; table != nullptr && i < curve.x.size(); ++i)
      table->add_row(keys, curve.x[i], curve.y[i], unit, curve.note);
  };
  add_curve("spectrum", result.spectrum, "ms^2/Hz");
  add_curve("fluctuation", result.fluctuation, "ms");
  add_curve("scaling_pattern", result.scaling_pattern, "");
}

void add_window_rows(const Slicer& slicer, const std::vector<TimeSpan>& windows, EpochContext context,
                     const Strings& keys, Table& table) {
  context.keeps_curves = false;
  parallel_in_order(
      windows.size(), 1024, [&](std::size_t i) { return analyse_epoch(slicer.slice(windows[i]), context); },
      [&](std::size_t i, const EpochResult& result) {
        add_measure_rows(table, result, keys, windows[i].start_s, windows[i].end_s);
      });
}

}  // namespace

Strings analyse_recording(const LoadedRecording& loaded, const Protocol& protocol, Tables& tables) {
  Strings warnings;
  for (const auto& [code, twin] : similar_codes(loaded.events, wanted_codes(protocol)))
    warnings.push_back(fmt::format(
        "the code {} is not used, and nearly equals {}; if they mean the same, correct it or list both",
        quote(code), quote(twin)));
  const Slicer slicer(loaded.recording.beats, artifact_action(protocol));
  const bool wants_curves =
      tables.contains("spectrum") || tables.contains("fluctuation") || tables.contains("scaling_pattern");
  for (const EpochSettings& epoch : protocol.epochs) {
    Strings keys = loaded.identity;
    keys.push_back(epoch.name);
    EpochContext context{protocol, epoch.name, protocol.seed, wants_curves};
    for (const std::string& key : keys) context.seed = derive_seed(context.seed, key);
    const Occurrences found = locate_epoch(epoch, loaded.recording, loaded.events);
    if (!found.note.empty()) warnings.push_back(fmt::format("epoch {}: {}", quote(epoch.name), found.note));
    if (wants_curves || tables.contains("measures")) {
      std::vector<EpochResult> results(found.spans.size());
      parallel_for(results.size(),
                   [&](std::size_t i) { results[i] = analyse_epoch(slicer.slice(found.spans[i]), context); });
      add_epoch_rows(
          results.empty() ? empty_epoch(protocol, found.note) : average_occurrences(std::move(results)), keys,
          tables);
    }
    if (Table* table = table_if_wanted(tables, "windows")) {
      for (const TimeSpan& span : found.spans) {
        const std::vector<TimeSpan> windows = slicer.windows(span, *protocol.windows);
        if (windows.empty())
          add_unique(warnings, fmt::format("epoch {} is shorter than one window", quote(epoch.name)));
        add_window_rows(slicer, windows, context, keys, *table);
      }
    }
  }
  if (tables.contains("pcr") || tables.contains("pcr_trials")) {
    for (const PcrSettings& settings : protocol.pcr) add_phasic_rows(loaded, settings, tables, warnings);
  }
  return warnings;
}

}  // namespace kardia
