#include "kardia/compare/compare.hpp"

#include <fmt/core.h>

#include "command.hpp"
#include "kardia/output/atomic_file.hpp"
#include "kardia/system/log.hpp"
#include "kardia/system/process.hpp"

namespace kardia::cli {
namespace {

bool compare(const Arguments& arguments) {
  const Tolerances usual;
  const Tolerances tolerances{.relative = arguments.number("--rtol", usual.relative, 0, 1e9),
                              .absolute = arguments.number("--atol", usual.absolute, 0, 1e9),
                              .printed = arguments.has("--printed")};
  const auto comparisons =
      compare_results(arguments.required("EXPECTED"), arguments.required("ACTUAL"), tolerances);
  std::size_t values = 0;
  std::size_t differences = 0;
  for (const TableComparison& comparison : comparisons) {
    values += comparison.values;
    differences += comparison.differences.size();
    if (!comparison.differences.empty()) print(join(comparison.differences, "\n") + "\n");
  }
  if (const auto file = arguments.text("--junit")) {
    make_folders(Path(*file).parent_path());
    write_file(*file, comparisons_as_junit(comparisons));
  }
  log_note(fmt::format("{} value(s) in {} table(s) compared: {} difference(s)", values, comparisons.size(),
                       differences));
  return differences == 0;
}

}  // namespace

Command compare_command() {
  return {.name = "compare",
          .summary = "Compare result tables with expected ones, and print each difference.",
          .options = {{.name = "EXPECTED",
                       .help = "A CSV file, or a folder of them. It may hold only some rows and columns.",
                       .is_required = true},
                      {.name = "ACTUAL", .help = "The file or folder to check.", .is_required = true},
                      {.name = "--rtol", .value = "X", .help = "Relative tolerance. Default: 1e-8."},
                      {.name = "--atol", .value = "X", .help = "Absolute tolerance. Default: 1e-9."},
                      {.name = "--printed",
                       .help = "Treat the expected values as rounded, so that 1.23 matches 1.225 to 1.235."},
                      {.name = "--junit", .value = "FILE", .help = "Also write the outcome as JUnit XML."}},
          .example = "kardia-cli compare published results --printed",
          .run = compare};
}

}  // namespace kardia::cli
