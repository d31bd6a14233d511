#include "command.hpp"
#include "kardia/output/atomic_file.hpp"

namespace kardia::cli {

Command schema_command() {
  return {"schema",
          "Print the protocol's JSON Schema, with which editors complete and check a protocol.",
          {},
          "kardia-cli schema > protocol.schema.json",
          [](const Arguments&) {
            print(protocol_schema());
            return true;
          }};
}

}  // namespace kardia::cli
