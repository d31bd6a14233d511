#include "command.hpp"
#include "kardia/study/direct.hpp"

namespace kardia::cli {

Command check_command() {
  return {
      .name = "check",
      .summary =
          "Validate a protocol, read every input, try every test, and list what would run. Writes nothing.",
      .options = {{.name = "PROTOCOL", .help = "The study's JSON file.", .is_required = true},
                  jobs_option(),
                  set_option()},
      .example = "kardia-cli check protocol.json",
      .run = [](const Arguments& arguments) { return check_inputs(arguments.protocol("PROTOCOL")); }};
}

}  // namespace kardia::cli
