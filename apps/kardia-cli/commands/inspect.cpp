#include "command.hpp"
#include "kardia/onboarding/survey.hpp"
#include "kardia/system/process.hpp"

namespace kardia::cli {

Command inspect_command() {
  return {.name = "inspect",
          .summary = "Say how a raw recording, or a file of beats or events, is read.",
          .options = {{.name = "FILE",
                       .help = "The file to describe. Write - for standard input.",
                       .is_required = true},
                      {.name = "--events",
                       .value = "FILE",
                       .help = "Say how the events in this file are placed in the recording."},
                      {.name = "--json", .help = "Print JSON."},
                      lent_protocol_option(),
                      set_option()},
          .example = "kardia-cli inspect ibi/s01.txt",
          .run = [](const Arguments& arguments) {
            print(describe_file(arguments.required("FILE"), arguments.text("--events"),
                                arguments.protocol("--protocol"),
                                arguments.has("--json") ? OutputFormat::json : OutputFormat::plain));
            return true;
          }};
}

}  // namespace kardia::cli
