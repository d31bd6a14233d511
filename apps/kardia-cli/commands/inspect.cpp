#include "command.hpp"
#include "kardia/onboarding/survey.hpp"
#include "kardia/output/atomic_file.hpp"

namespace kardia::cli {

Command inspect_command() {
  return {"inspect",
          "Say how a file of beats or events is read.",
          {{.name = "FILE", .help = "- is standard input.", .is_required = true},
           {"--json", "", "Print JSON."},
           lent_protocol_option(),
           set_option()},
          "kardia-cli inspect ibi/s01.txt",
          [](const Arguments& arguments) {
            print(describe_file(arguments.required("FILE"), arguments.protocol("--protocol"),
                                arguments.has("--json")));
            return true;
          }};
}

}  // namespace kardia::cli
