#include "kardia/study/stored_results.hpp"

#include "kardia/core/parallel.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/protocol/summaries.hpp"

namespace kardia {
namespace {

bool has_its_tables(const SubjectResult& result, const Manifest& manifest) {
  Strings names = tables_called_for(manifest.protocol);
  names.emplace_back(quality_table);
  if (manifest.has_flags) names.insert(names.end(), {flags_table, digests_table});
  const bool lacks_trials = manifest.has_trials() && (!result.tables.contains(trials_table) ||
                                                      result.tables.at(trials_table).columns() !=
                                                          trial_columns(manifest.protocol, manifest.factors));
  return !lacks_trials && result.tables.size() == names.size() + (manifest.has_trials() ? 1 : 0) &&
         std::all_of(names.begin(), names.end(), [&](const std::string& name) {
           return result.tables.contains(name) &&
                  result.tables.at(name).columns() == table_columns(name, manifest.factors);
         });
}

}  // namespace

void for_each_result(const ResultFolder& folder, const std::vector<bool>& current, Printing printing,
                     const std::function<void(const StoredPart&)>& consume) {
  const Manifest& manifest = folder.manifest();
  const auto load = [&](std::size_t i) {
    StoredPart part;
    if (!current[i]) return part;
    auto result = folder.load(manifest.subjects[i]);
    if (!result || result->recipe != manifest.subjects[i].recipe || !has_its_tables(*result, manifest)) {
      fail("the result of subject {} in {} is missing or damaged; run it again with --force",
           quote(manifest.subjects[i].id), folder.path().native());
    }
    part.result = std::move(*result);
    if (printing == Printing::csv)
      for (const auto& [name, table] : part.result.tables) part.csv[name] = csv_rows(table);
    return part;
  };
  // Windows and trials make results large, so fewer of those are held at once.
  const std::size_t batch =
      thread_count() * (manifest.protocol.windows || !manifest.protocol.pcr.empty() ? 1 : 16);
  parallel_in_order(current.size(), batch, load, [&](std::size_t i, const StoredPart& part) {
    if (current[i]) consume(part);
  });
}

}  // namespace kardia
