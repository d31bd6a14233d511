#include "command.hpp"
#include "kardia/system/process.hpp"

namespace kardia::cli {

Command schema_command() {
  return {.name = "schema",
          .summary = "Print the protocol's JSON Schema, with which editors complete and check a protocol.",
          .example = "kardia-cli schema > protocol.schema.json",
          .run = [](const Arguments&) {
            print(protocol_schema());
            return true;
          }};
}

}  // namespace kardia::cli
