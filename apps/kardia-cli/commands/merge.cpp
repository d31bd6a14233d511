#include "command.hpp"
#include "kardia/study/sweep.hpp"

namespace kardia::cli {

Command merge_command() {
  return {
      .name = "merge",
      .summary = "Build the tables of a study or a sweep from the results that its shards left.",
      .options = {{.name = "DIR", .help = "The shards' output folder.", .is_required = true}, jobs_option()},
      .example = "kardia-cli merge results",
      .run = [](const Arguments& arguments) { return merge_folder(arguments.required("DIR")); }};
}

}  // namespace kardia::cli
