#include "kardia/report/workbook.hpp"
#include "kardia/sheets/xlsx.hpp"
#include "kardia/system/temporary_file.hpp"
#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("a full sheet continues on another") {
  Table table({"value"});
  for (const double value : {1, 2, 3}) table.add(value);
  Workbook workbook(3);
  workbook.add({{"measures", table}});
  const ScratchFile file;
  workbook.write(file.path(), {});
  CHECK(read_worksheet(read_file(file.path()), {.sheet = "HRV"}).cell(2, 0) == "2");
  CHECK(read_worksheet(read_file(file.path()), {.sheet = "HRV 2"}).cell(1, 0) == "3");
}

}  // namespace kardia::test
