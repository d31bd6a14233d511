#include "kardia/onboarding/init.hpp"

#include "command.hpp"

namespace kardia::cli {

Command init_command() {
  return {.name = "init",
          .summary = "Write DIR/protocol.json for a folder, or a whole study from a saved KARDIA analysis.",
          .options = {{.name = "SOURCE",
                       .help = "A study's folder, or a MAT file saved by KARDIA.",
                       .is_required = true},
                      output_option(),
                      set_option()},
          .example = "kardia-cli init my-study -o my-study",
          .run = [](const Arguments& arguments) {
            initialise_study(arguments.required("SOURCE"), arguments.required("--output"),
                             arguments.all("--set"));
            return true;
          }};
}

}  // namespace kardia::cli
