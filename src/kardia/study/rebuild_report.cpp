// Writes the report again, from the stored results.
#include <set>

#include "kardia/report/report.hpp"
#include "kardia/study/stored_results.hpp"
#include "kardia/study/study.hpp"
#include "kardia/system/log.hpp"

namespace kardia {

bool report_study(const Path& path, const Strings& subjects) {
  const ResultFolder folder(path);
  const Manifest& manifest = folder.manifest();
  if (manifest.pending)
    fail("{} holds an unfinished run; finish it, or merge its shards, first", path_text(path));
  std::vector<bool> current(manifest.subjects.size(), true);
  const std::set<std::string> missing(manifest.missing.begin(), manifest.missing.end());
  for (std::size_t i = 0; i < current.size(); ++i) current[i] = !missing.contains(manifest.subjects[i].id);
  for (const std::size_t i : find_subjects(manifest, subjects)) {
    if (!current[i])
      fail<UsageError>("subject {} has no result yet; run it first", quote(manifest.subjects[i].id));
  }
  folder.claim_report();
  if (!stores_views(manifest.protocol))
    log_warning(
        "these results hold no beats, so the subjects have no figures; to get them, run with output.report "
        "on");
  Summariser summariser(manifest.protocol, manifest.factors, manifest.absences, manifest.covariates);
  Report report(manifest, subjects);
  for_each_result(folder, current, Printing::none, [&](const StoredPart& part) {
    summariser.add(part.result.tables);
    report.add(part.result);
  });
  report.write(path / "report.html", summariser.finish());
  log_note(fmt::format("wrote {}", path_text(path / "report.html")));
  return true;
}

}  // namespace kardia
