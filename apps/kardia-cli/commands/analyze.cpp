#include "command.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/study/direct.hpp"

namespace kardia::cli {

Command analyze_command() {
  Strings tables;
  for (const TableKind& kind : table_kinds()) tables.emplace_back(kind.name);
  tables.insert(tables.end(), {quality_table, flags_table});
  return {.name = "analyze",
          .summary = "Print the measures of some files, with no protocol needed.",
          .options =
              {{.name = "FILE",
                .help = "Each file is one subject, whose id is the file's name without its extension. Write "
                        "- for standard input.",
                .is_required = true,
                .repeats = true},
               lent_protocol_option(),
               {.name = "--format", .value = "FORMAT", .help = "Default: csv.", .choices = {"csv", "json"}},
               {.name = "--table",
                .value = "NAME",
                .help = "The table to print. Default: measures.",
                .choices = tables},
               jobs_option(),
               set_option()},
          .example = "kardia-cli analyze ibi/*.txt --set dfa.confidence=true",
          .run = [](const Arguments& arguments) {
            return analyse_files(
                arguments.all("FILE"), arguments.protocol("--protocol"),
                arguments.text("--table").value_or("measures"),
                arguments.text("--format") == "json" ? OutputFormat::json : OutputFormat::plain);
          }};
}

}  // namespace kardia::cli
