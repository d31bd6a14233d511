#include "command.hpp"
#include "kardia/study/study.hpp"

namespace kardia::cli {
namespace {

bool run(const Arguments& arguments) {
  RunOptions options{.protocol_file = arguments.required("PROTOCOL"),
                     .output = arguments.required("--output"),
                     .subjects = arguments.all("--subject"),
                     .force = arguments.has("--force"),
                     .depfile = arguments.text("--depfile")};
  if (arguments.has("--shard")) options.shard = parse_shard(arguments.required("--shard"));
  return run_study(arguments.protocol("PROTOCOL"), options);
}

}  // namespace

Command run_command() {
  return {
      .name = "run",
      .summary = "Run a study, computing only the subjects that are not up to date.",
      .options = {{.name = "PROTOCOL", .help = "The study's JSON file.", .is_required = true},
                  output_option(),
                  jobs_option(),
                  {.name = "--subject", .value = "ID", .help = "Compute only this subject.", .repeats = true},
                  {.name = "--shard",
                   .value = "I/N",
                   .help = "Compute only part I of N of the subjects. When all parts are done, merge builds "
                           "the tables."},
                  {.name = "--force", .help = "Compute subjects even if they are up to date."},
                  {.name = "--depfile",
                   .value = "FILE",
                   .help = "List the inputs of DIR/run.json, for Make or Ninja."},
                  set_option()},
      .example = "kardia-cli run protocol.json -o results",
      .run = run};
}

}  // namespace kardia::cli
