#include "command.hpp"
#include "kardia/pipeline/direct.hpp"

namespace kardia::cli {

Command stats_command() {
  return {"stats",
          "Run statistical tests on any tidy table.",
          {{.name = "TABLE",
            .help = "A table with the columns subject and value, and any keys.",
            .is_required = true},
           {.name = "TESTS",
            .help = "A JSON file with a statistics list, such as a protocol.",
            .is_required = true},
           set_option()},
          "kardia-cli stats results/measures.csv tests.json",
          [](const Arguments& arguments) {
            return test_table(arguments.required("TABLE"), arguments.protocol("TESTS").statistics);
          }};
}

}  // namespace kardia::cli
