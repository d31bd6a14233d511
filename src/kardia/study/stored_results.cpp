#include "kardia/study/stored_results.hpp"

#include "kardia/protocol/summaries.hpp"
#include "kardia/system/parallel.hpp"

namespace kardia {
bool has_its_tables(const SubjectResult& result, const Manifest& manifest) {
  Strings names = tables_called_for(manifest.protocol);
  names.emplace_back(quality_table);
  if (manifest.has_flags) names.insert(names.end(), {flags_table, digests_table});
  if (result.tables.contains(methods_table)) names.emplace_back(methods_table);  // older results have none
  const bool lacks_trials = manifest.has_trials() && (!result.tables.contains(trials_table) ||
                                                      result.tables.at(trials_table).columns() !=
                                                          trial_columns(manifest.protocol, manifest.factors));
  return !lacks_trials && result.tables.size() == names.size() + (manifest.has_trials() ? 1 : 0) &&
         std::all_of(names.begin(), names.end(), [&](const std::string& name) {
           return result.tables.contains(name) &&
                  result.tables.at(name).columns() == table_columns(name, manifest.factors);
         });
}

// Windows and trials make results large, so fewer of those are held at once.
std::size_t results_in_flight(const Protocol& protocol) {
  return thread_count() * (protocol.windows || !protocol.pcr.empty() ? 2 : 16);
}

void for_each_result(const ResultFolder& folder, const std::vector<bool>& current, Printing printing,
                     const std::function<void(const StoredPart&)>& consume) {
  const Manifest& manifest = folder.manifest();
  const auto load = [&](std::size_t i) {
    if (!current[i]) return StoredPart{};
    auto result = folder.load(manifest.subjects[i]);
    if (!result || result->recipe != manifest.subjects[i].recipe || !has_its_tables(*result, manifest)) {
      fail("the result of subject {} in {} is missing or damaged; run it again with --force",
           quote(manifest.subjects[i].id), path_text(folder.path()));
    }
    return printing == Printing::csv ? with_csv(std::move(*result))
                                     : StoredPart{.result = std::move(*result)};
  };
  parallel_in_order(current.size(), results_in_flight(manifest.protocol), load,
                    [&](std::size_t i, const StoredPart& part) {
                      if (current[i]) consume(part);
                    });
}

}  // namespace kardia
