#include "command.hpp"
#include "kardia/pipeline/study.hpp"

namespace kardia::cli {

Command merge_command() {
  return {"merge",
          "Build a study's tables from the results that its shards left.",
          {{.name = "DIR", .help = "The shards' output folder.", .is_required = true}, jobs_option()},
          "kardia-cli merge results",
          [](const Arguments& arguments) { return merge_study(arguments.required("DIR")); }};
}

}  // namespace kardia::cli
