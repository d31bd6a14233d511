#include "kardia/study/review.hpp"

#include <atomic>

#include "kardia/output/atomic_file.hpp"
#include "kardia/report/review.hpp"
#include "kardia/report/review_edits.hpp"
#include "kardia/store/manifest.hpp"
#include "kardia/system/log.hpp"
#include "kardia/system/parallel.hpp"

namespace kardia {

bool review_study(const Protocol& protocol, const Path& output, const Strings& subjects) {
  const StudyPlan plan = plan_study(protocol);
  const Manifest study = describe_study(protocol, plan);
  const Indices chosen =
      subjects.empty() ? column_range(0, plan.subjects.size()) : find_subjects(study, subjects);
  const ReviewEdits edits(protocol, plan.factors);
  const auto page_of = [&](std::size_t index) { return output / (study.subjects[index].folder + ".html"); };
  make_folders(output);
  std::atomic<bool> is_sound = true;
  {
    Progress progress(chosen.size());
    parallel_for(chosen.size(), [&](std::size_t i) {
      const SubjectPlan& subject = plan.subjects[chosen[i]];
      const ReviewPage page = review_page(subject, plan.factors, protocol, edits.as_json(subject));
      write_file(page_of(chosen[i]), page.html);
      for (const std::string& note : page.notes) log_note(note);
      for (const std::string& error : page.errors) log_error(error);
      if (!page.errors.empty()) is_sound = false;
      progress.advance();
    });
  }
  log_note(fmt::format("open {} in a browser{}", path_text(page_of(chosen.front())),
                       chosen.size() > 1 ? fmt::format("; it is the first of {} pages", chosen.size()) : ""));
  return is_sound;
}

}  // namespace kardia
