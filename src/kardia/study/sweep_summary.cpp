#include "kardia/study/sweep_summary.hpp"

#include <map>
#include <set>

#include "kardia/output/atomic_file.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/report/sweep_page.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/system/log.hpp"

namespace kardia {
namespace {

constexpr std::size_t most_logged_findings = 10;

// Reads our own CSV back, with every cell as the text that was written.
Table read_variant_statistics(const Path& file) {
  const std::string csv = read_file(file);
  Table table = StatisticsResult{}.table;
  const std::string header = csv_header(table.columns());
  if (!csv.starts_with(header)) fail("it lacks its header; run the sweep again");
  std::string cell;
  bool is_quoted = false;
  for (std::size_t at = header.size(); at < csv.size(); ++at) {
    if (csv[at] == '"') {
      is_quoted = !is_quoted;
      if (is_quoted && csv[at - 1] == '"') cell += '"';
    } else if (is_quoted || (csv[at] != ',' && csv[at] != '\n')) {
      cell += csv[at];
    } else {
      table.add(cell.starts_with(formula_guard) && needs_formula_guard(cell) ? cell.substr(1) : cell);
      cell.clear();
    }
  }
  return table;
}

void write_sweep_table(const Path& file, const SweepGrid& grid, const std::vector<Table>& statistics) {
  Strings columns{"variant"};
  for (const auto& setting : grid.settings) columns.push_back(setting.first);
  const StatisticsResult empty;
  for (const std::string& column : empty.table.columns()) columns.push_back(column);
  AtomicFile csv(file);
  csv.write(csv_header(columns));
  for (std::size_t variant = 0; variant < statistics.size(); ++variant) {
    Table part(columns);
    for (std::size_t row = 0; row < statistics[variant].rows(); ++row) {
      part.add(grid.variants[variant]);
      for (std::size_t s = 0; s < grid.settings.size(); ++s) part.add(grid.value(variant, s));
      for (std::size_t column = 0; column < empty.table.columns().size(); ++column)
        part.add_cell_of(statistics[variant], row, column);
    }
    csv.write(csv_rows(part));
  }
  csv.commit();
}

struct VariantResults {
  std::vector<Table> statistics;
  Strings with_failures;
};

VariantResults read_variants(const SweepFolder& folder) {
  VariantResults results;
  std::map<std::string, std::string> hash_of_input;
  for (std::size_t variant = 0; variant < folder.plan().recipes.size(); ++variant) {
    const auto manifest = folder.manifest_of(variant);
    if (!manifest || manifest->pending || !manifest->missing.empty())
      fail("{} was changed meanwhile; run the sweep again", path_text(folder.path_of(variant)));
    for (const InputFile& input : manifest->inputs) {
      if (hash_of_input.try_emplace(input.file, input.sha256).first->second != input.sha256)
        fail("{}: the variants have results of different contents of {}; run the sweep again",
             path_text(folder.path()), input.file);
    }
    if (!manifest->failed.empty()) results.with_failures.push_back(folder.plan().grid.variants[variant]);
    const Path file = folder.path_of(variant) / "statistics.csv";
    results.statistics.push_back(
        manifest->protocol.statistics.empty() ? Table() : naming_file(path_text(file), [&] {
          return read_variant_statistics(file);
        }));
  }
  return results;
}

}  // namespace

void write_sweep_summary(const SweepFolder& folder) {
  const auto& [grid, recipes] = folder.plan();
  const VariantResults results = read_variants(folder);
  const std::vector<SweepFinding> findings = sweep_findings(results.statistics);
  Strings cautions;
  if (findings.empty()) cautions.emplace_back("there is no test to compare; list some under \"statistics\"");
  if (!results.with_failures.empty())
    cautions.push_back(fmt::format("recordings failed in {} variant(s), whose quality.csv says why: {}",
                                   results.with_failures.size(), quote_list(results.with_failures)));
  if (const std::size_t distinct = std::set(recipes.begin(), recipes.end()).size(); distinct < recipes.size())
    cautions.push_back(fmt::format("{} variant(s) come to the same settings as another, and still count",
                                   recipes.size() - distinct));
  write_sweep_table(folder.path() / sweep_table_file, grid, results.statistics);
  write_sweep_page(folder.path() / sweep_page_file, grid, findings, cautions);
  for (std::size_t i = 0; i < findings.size(); ++i)
    (i < most_logged_findings ? log_note : log_detail)(
        fmt::format("{}: {}", findings[i].title(), join(sweep_verdicts(findings[i], grid), " ")));
  for (const std::string& caution : cautions) log_warning(caution);
  log_note(fmt::format("{} finding(s) in {} variant(s); see {} and {}", findings.size(), recipes.size(),
                       path_text(folder.path() / sweep_page_file), sweep_table_file));
}

}  // namespace kardia
