#include "kardia/study/sweep.hpp"

#include "command.hpp"

namespace kardia::cli {
namespace {

bool sweep(const Arguments& arguments) {
  RunOptions options{.protocol_file = arguments.required("PROTOCOL"),
                     .output = arguments.required("--output"),
                     .force = arguments.has("--force")};
  if (arguments.has("--shard")) options.shard = parse_shard(arguments.required("--shard"));
  return run_sweep(options, arguments.all("--set"));
}

}  // namespace

Command sweep_command() {
  return {.name = "sweep",
          .summary = "Run a study under every combination of the settings in its \"sweep\".",
          .options = {{.name = "PROTOCOL", .help = "The study's JSON file.", .is_required = true},
                      output_option(),
                      jobs_option(),
                      {.name = "--shard",
                       .value = "I/N",
                       .help = "Compute every Nth subject of each variant, and leave the tables to merge."},
                      {.name = "--force", .help = "Compute subjects even if they are up to date."},
                      set_option()},
          .example = "kardia-cli sweep protocol.json -o variants",
          .run = sweep};
}

}  // namespace kardia::cli
