#include "kardia/report/report.hpp"

#include <nlohmann/json.hpp>

#include "kardia/output/atomic_file.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/report/packing.hpp"
#include "kardia/report/page_words.hpp"
#include "kardia/report/report_assets.hpp"
#include "kardia/text/build_info.hpp"

namespace kardia {
namespace {

// Beyond these sizes a browser grows slow.
constexpr std::size_t most_views = 200;
constexpr std::size_t most_view_bytes = 40 * limits::mebibyte;
constexpr std::size_t most_listed = 1000;
constexpr std::size_t most_windows = 2000;

// Of each measure's many windows, the lowest and the highest of each stretch.
Table thinned_windows(const Table& windows) {
  const std::size_t value = windows.column("value");
  std::vector<std::size_t> keys = column_range(0, windows.column("start_s"));
  keys.push_back(windows.column("measure"));
  std::map<std::string, std::vector<std::size_t>> rows_by_curve;
  for (std::size_t row = 0; row < windows.rows(); ++row) rows_by_curve[windows.key(row, keys)].push_back(row);
  std::vector<bool> is_kept(windows.rows());
  for (const auto& [curve, rows] : rows_by_curve) {
    const std::size_t stretch = rows.size() <= most_windows ? 1 : 2 * rows.size() / most_windows + 1;
    for (std::size_t first = 0; first < rows.size(); first += stretch) {
      std::size_t lowest = rows[first];
      std::size_t highest = lowest;
      for (const std::size_t row : std::span(rows).subspan(first, std::min(stretch, rows.size() - first))) {
        if (std::isnan(windows.number(lowest, value)) ||
            windows.number(row, value) < windows.number(lowest, value))
          lowest = row;
        if (std::isnan(windows.number(highest, value)) ||
            windows.number(row, value) > windows.number(highest, value))
          highest = row;
      }
      is_kept[lowest] = is_kept[highest] = true;
    }
  }
  Table thinned(windows.columns());
  for (std::size_t row = 0; row < windows.rows(); ++row)
    if (is_kept[row]) thinned.add_row_of(windows, row);
  return thinned;
}

std::string view_of(const SubjectResult& result) {
  JsonObject tables;
  for (const auto& [name, table] : result.tables) {
    if (name != "pcr_trials" && name != digests_table && name != methods_table)
      tables.raw(name, table_as_json(name == "windows" ? thinned_windows(table) : table));
  }
  return JsonObject()
      .text("id", result.id)
      .text("packed",
            packed(JsonObject().raw("tables", tables.close()).raw("recordings", result.views).close()))
      .close();
}

}  // namespace

Report::Report(const Manifest& manifest, Strings wanted)
    : manifest_(manifest), outcome_(manifest), wanted_(std::move(wanted)) {}

void Report::add(const SubjectResult& result) {
  outcome_.add(result);
  const bool is_flagged = !result.errors.empty() || !result.warnings.empty() ||
                          (result.tables.contains(flags_table) && result.tables.at(flags_table).rows() > 0);
  const bool is_wanted = contains(wanted_, result.id);
  const std::size_t subjects = manifest_.subjects.size();
  // Group figures draw an even sample of a large study, which flagged subjects would bias.
  const bool is_sampled = added_++ % ((subjects - 1) / most_listed + 1) == 0;
  flagged_ += is_flagged ? 1 : 0;
  if (is_sampled) sampled_ids_.push_back(result.id);
  if (is_wanted || is_sampled || (is_flagged && flagged_ <= most_listed)) {
    for (const char* name : {quality_table, "measures", "pcr_scores"})
      if (result.tables.contains(name)) listed_tables_[name].append(result.tables.at(name));
  }
  if (is_wanted ||
      ((subjects <= most_views || is_flagged) && views_.size() < most_views && view_bytes_ < most_view_bytes))
    view_bytes_ += views_.emplace_back(view_of(result)).size();
}

void Report::write(const Path& file, const StudySummary& summary) const {
  Tables averages = summary.averages;
  std::erase_if(averages, [](const auto& entry) {
    return is_one_of(entry.first, {"fluctuation", "pattern_distance"});
  });  // not drawn
  const StudyWords words{manifest_.protocol, manifest_.factors, summary.averages, Labels(manifest_.protocol)};
  JsonObject study(",\n");
  study.text("version", program_version)
      .raw("protocol", replace_all(protocol_to_json(manifest_.protocol).dump(), "<", "\\u003c"))
      .texts("factors", manifest_.factors)
      .texts("within_factors", manifest_.within_factors)
      .raw("level_order", replace_all(nlohmann::json(manifest_.level_order).dump(), "<", "\\u003c"));
  study.number("planned", real(manifest_.subjects.size()))
      .number("subjects", real(added_))
      .number("flagged", real(flagged_))
      .raw("outcome", outcome_.as_json(summary))
      .texts("sampled", sampled_ids_);
  study.tables("tables", listed_tables_)
      .tables("averages", averages)
      .raw("statistics", table_as_json(summary.statistics.table))
      .raw("tests", tests_as_json(summary.statistics, words))
      .raw("concerns", concerns_as_json(manifest_.protocol))
      .raw("score_spans", score_spans_as_json(manifest_.protocol))
      .raw("labels", labels_as_json(words.labels));
  study.texts("methods", outcome_.methods(summary))
      .texts("wanted", wanted_)
      .raw("views", json_list(views_, ",\n"));
  const std::string_view page = report_page();
  constexpr std::string_view slot = "\"STUDY\"";
  AtomicFile out(file);
  out.write(page.substr(0, page.find(slot)));
  out.write(study.close());
  out.write(page.substr(page.find(slot) + slot.size()));
  out.commit();
}

}  // namespace kardia
