#include "command.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/simulate/simulate.hpp"
#include "kardia/system/process.hpp"
#include "kardia/text/error.hpp"

namespace kardia::cli {
namespace {

bool precision(const Arguments& arguments) {
  PrecisionStudy study;
  study.alpha = arguments.number("--alpha", study.alpha, 0.01, 1.99);
  study.replicates = arguments.whole("--replicates", study.replicates, 2, 1'000'000);
  study.seed = arguments.whole("--seed", study.seed, 0, largest_seed);
  if (arguments.has("--lengths")) {
    study.lengths.clear();
    for (const std::string& length : split(join(arguments.all("--lengths"), ","), ','))
      study.lengths.push_back(parse_whole("--lengths", length, 16, 2'000'000));
  }
  const Protocol protocol = arguments.protocol("--protocol");
  if (!protocol.dfa) fail<UsageError>("precision needs dfa, which these settings turn off");
  print(table_as_csv(exponent_precision(study, *protocol.dfa)));
  return true;
}

}  // namespace

Command precision_command() {
  return {.name = "precision",
          .summary = "Print the mean and SD of each exponent at each recording length, for planning a study.",
          .options = {{.name = "--alpha", .value = "X", .help = "The true exponent. Default: 1."},
                      {.name = "--lengths",
                       .value = "N,N,...",
                       .help = "Lengths in beats. Default: 300,600,1200,2400,4800.",
                       .repeats = true},
                      {.name = "--replicates", .value = "N", .help = "Series at each length. Default: 1000."},
                      seed_option(),
                      lent_protocol_option(),
                      jobs_option(),
                      set_option()},
          .example = "kardia-cli precision --alpha 1.1 --lengths 300,1200",
          .run = precision};
}

}  // namespace kardia::cli
