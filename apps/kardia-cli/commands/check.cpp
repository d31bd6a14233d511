#include "command.hpp"
#include "kardia/pipeline/direct.hpp"

namespace kardia::cli {

Command check_command() {
  return {"check",
          "Validate a protocol, read every input, and list what would run. Writes nothing.",
          {{.name = "PROTOCOL", .help = "The study's JSON file.", .is_required = true},
           jobs_option(),
           set_option()},
          "kardia-cli check protocol.json",
          [](const Arguments& arguments) { return check_inputs(arguments.protocol("PROTOCOL")); }};
}

}  // namespace kardia::cli
