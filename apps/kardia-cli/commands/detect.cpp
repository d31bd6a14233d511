#include "kardia/study/detect.hpp"

#include "command.hpp"

namespace kardia::cli {

Command detect_command() {
  return {.name = "detect",
          .summary = "Print the time and the label of each beat in a raw recording.",
          .options = {{.name = "FILE",
                       .help = "A recording of an ECG or a pulse wave. Write - for standard input.",
                       .is_required = true},
                      {.name = "--breaths", .help = "Print the onsets of inhalation and exhalation instead."},
                      lent_protocol_option(),
                      jobs_option(),
                      set_option()},
          .example = "kardia-cli detect raw/s01.edf > s01.csv",
          .run = [](const Arguments& arguments) {
            print_detected(arguments.required("FILE"), arguments.protocol("--protocol"),
                           arguments.has("--breaths") ? Detected::breaths : Detected::beats);
            return true;
          }};
}

}  // namespace kardia::cli
