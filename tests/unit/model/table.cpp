#include "kardia/model/table.hpp"

#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("a table keeps text apart from numbers") {
  Table table({"subject", "value"});
  table.add_row("007", 7.0);
  table.add_row("", no_value);
  CHECK(table.label(0, 0) == "007");
  CHECK(table.number(0, 1) == 7);
  CHECK(table.is_text(1, 0));
  CHECK(!table.is_text(1, 1));
  CHECK_REFUSED(table.column("unit"), R"(the columns are "subject", "value")");
}

}  // namespace kardia::test
