#include "command.hpp"
#include "kardia/pipeline/study.hpp"

namespace kardia::cli {

Command report_command() {
  return {"report",
          "Write DIR/report.html from the stored results.",
          {{.name = "DIR", .help = "A study's output folder.", .is_required = true},
           {.name = "--subject",
            .value = "ID",
            .help = "Draw this subject, however large the study.",
            .repeats = true},
           jobs_option()},
          "kardia-cli report results --subject s07",
          [](const Arguments& arguments) {
            return report_study(arguments.required("DIR"), arguments.all("--subject"));
          }};
}

}  // namespace kardia::cli
