#include "kardia/analysis/window_rows.hpp"

#include "kardia/epochs/daily_rhythm.hpp"
#include "kardia/protocol/summaries.hpp"
#include "kardia/system/parallel.hpp"

namespace kardia {
namespace {

// Each measure's value in each window.
class WindowSeries {
 public:
  explicit WindowSeries(const EpochResult& layout) {
    for (const Measure& measure : layout.measures) column(measure.name).unit = measure.info->unit;
  }

  void add(const TimeSpan& window, const EpochResult& result) {
    windows_.push_back(window);
    for (const Measure& measure : result.measures) {
      Column& own = column(measure.name);
      own.unit = measure.info->unit;
      own.values.resize(windows_.size(), no_value);
      own.values.back() = measure.value.number;
    }
  }

  void add_summaries(Table& table, const Strings& keys) {
    for (const std::string& name : names_) {
      Numbers known = column(name).values;
      std::erase_if(known, [](double value) { return !std::isfinite(value); });
      const std::string note =
          known.size() == windows_.size() && known.size() > 1
              ? ""
              : fmt::format("{} of {} windows have a value", known.size(), windows_.size());
      const std::array summaries{mean(known), known.empty() ? no_value : median(known),
                                 standard_deviation(known)};
      for (std::size_t i = 0; i < summaries.size(); ++i)
        table.add_row(keys, name + window_summary_endings.at(i).name.data(), summaries.at(i),
                      column(name).unit, note);
    }
  }

  void add_cosinor(const std::string& name, const Recording& recording, Table& table, const Strings& keys) {
    const Cosinor fit = fit_cosinor(windows_, values_of(name), recording);
    const std::array parts{fit.mesor, fit.amplitude, fit.acrophase_h};
    for (std::size_t i = 0; i < parts.size(); ++i)
      table.add_row(keys, name + cosinor_endings.at(i).name.data(), parts.at(i).number,
                    i == 2 ? "h" : column(name).unit, parts.at(i).note);
  }

  void add_profile(const std::string& name, const Recording& recording, Table& table, const Strings& keys) {
    const auto profile = daily_profile(windows_, values_of(name), recording);
    for (std::size_t hour = 0; hour < profile.size(); ++hour)
      table.add_row(keys, real(hour), name, profile.at(hour).number, column(name).unit,
                    profile.at(hour).note);
  }

 private:
  struct Column {
    std::string_view unit;
    Numbers values;
  };

  Column& column(const std::string& name) {
    const auto [entry, is_new] = columns_.try_emplace(name);
    if (is_new) names_.push_back(name);
    return entry->second;
  }

  NumberSpan values_of(const std::string& name) {
    column(name).values.resize(windows_.size(), no_value);
    return column(name).values;
  }

  std::vector<TimeSpan> windows_;
  Strings names_;
  std::map<std::string, Column> columns_;
};

}  // namespace

void add_window_rows(const Recording& recording, const Slicer& slicer, const std::vector<TimeSpan>& spans,
                     EpochContext context, const Strings& keys, Tables& tables, Remarks& remarks) {
  if (!context.protocol.windows) return;
  Strings& warnings = remarks.warnings;
  const WindowSettings& settings = *context.protocol.windows;
  Table* rows = table_if_wanted(tables, "windows");
  Table* measures =
      settings.summary || !settings.daily.empty() ? table_if_wanted(tables, "measures") : nullptr;
  Table* profile = table_if_wanted(tables, "daily_profile");
  const bool is_summed_up = measures != nullptr || profile != nullptr;
  if (rows == nullptr && !is_summed_up) return;
  context.keeps_curves = false;
  WindowSeries series(is_summed_up ? empty_epoch(context.protocol, "") : EpochResult{});
  for (const TimeSpan& span : spans) {
    const std::vector<TimeSpan> windows = slicer.windows(span, settings);
    if (windows.empty())
      add_unique(warnings, fmt::format("epoch {} is shorter than one window", quote(context.condition)));
    std::string first_warning;
    parallel_in_order(
        windows.size(), 1024, [&](std::size_t i) { return analyse_epoch(slicer.slice(windows[i]), context); },
        [&](std::size_t i, const EpochResult& result) {
          if (rows != nullptr) add_measure_rows(*rows, result, keys, windows[i].start_s, windows[i].end_s);
          for (const std::string_view method : result.methods) ++remarks.methods[std::string(method)];
          if (is_summed_up) series.add(windows[i], result);
          if (first_warning.empty() && !result.warnings.empty()) first_warning = result.warnings.front();
        });
    if (!first_warning.empty())
      add_unique(warnings,
                 fmt::format("in a window of epoch {}: {}", quote(context.condition), first_warning));
  }
  if (measures != nullptr && settings.summary) series.add_summaries(*measures, keys);
  for (const std::string& name : settings.daily) {
    if (measures != nullptr) series.add_cosinor(name, recording, *measures, keys);
    if (profile != nullptr) series.add_profile(name, recording, *profile, keys);
  }
}

}  // namespace kardia
