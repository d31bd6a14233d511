#include "command.hpp"
#include "kardia/study/study.hpp"

namespace kardia::cli {

Command report_command() {
  return {.name = "report",
          .summary = "Write DIR/report.html from the stored results.",
          .options = {{.name = "DIR", .help = "A study's output folder.", .is_required = true},
                      {.name = "--subject",
                       .value = "ID",
                       .help = "Draw this subject, however large the study.",
                       .repeats = true},
                      jobs_option()},
          .example = "kardia-cli report results --subject s07",
          .run = [](const Arguments& arguments) {
            return report_study(arguments.required("DIR"), arguments.all("--subject"));
          }};
}

}  // namespace kardia::cli
