#include "command.hpp"
#include "kardia/study/direct.hpp"

namespace kardia::cli {

Command stats_command() {
  return {.name = "stats",
          .summary = "Run statistical tests on any tidy table.",
          .options = {{.name = "TABLE",
                       .help = "A table with the columns subject and value, and any keys.",
                       .is_required = true},
                      {.name = "TESTS",
                       .help = "A JSON file with a statistics list, such as a protocol.",
                       .is_required = true},
                      set_option()},
          .example = "kardia-cli stats results/measures.csv tests.json",
          .run = [](const Arguments& arguments) {
            const Protocol protocol = arguments.protocol("TESTS");
            return test_table(arguments.required("TABLE"), protocol.statistics, protocol.seed);
          }};
}

}  // namespace kardia::cli
