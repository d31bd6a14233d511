#include "kardia/study/review.hpp"

#include "command.hpp"

namespace kardia::cli {

Command review_command() {
  return {.name = "review",
          .summary = "Write DIR/ID.html for each subject: a page on which to check and correct the beats.",
          .options = {{.name = "PROTOCOL", .help = "The study's JSON file.", .is_required = true},
                      output_option(),
                      {.name = "--subject", .value = "ID", .help = "Only this subject.", .repeats = true},
                      jobs_option(),
                      set_option()},
          .example = "kardia-cli review protocol.json -o review --subject s07",
          .run = [](const Arguments& arguments) {
            return review_study(arguments.protocol("PROTOCOL"), arguments.required("--output"),
                                arguments.all("--subject"));
          }};
}

}  // namespace kardia::cli
