#include "kardia/output/csv.hpp"
#include "kardia/output/wide.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("CSV guards formulas, leaves ids and negative numbers alone, and reads back") {
  const std::vector<std::pair<std::string, std::string>> cells{
      {"007", "007"},       {"-1.5", "-1.5"},
      {"s-01", "s-01"},     {"=1+1", "'=1+1"},
      {"@x", "'@x"},        {"-a", "'-a"},
      {"+a", "'+a"},        {"'=1", "''=1"},
      {"'a", "'a"},         {"a,\"b\"", R"("a,""b""")"},
      {"a;=1", "\"a;=1\""}, {"#1", "\"#1\""}};
  for (const auto& [text, written] : cells) {
    Table table({"subject", "value"});
    table.add_row(text, -2.0);
    CHECK(csv_rows(table) == written + ",-2\n");
    CHECK(to_table(read_headed_sheet(table_as_csv(table))).text(0, 0) == text);
  }
}

TEST_CASE("wide names are ones that SPSS accepts") {
  CHECK(spss_names({"lf_0.1 Hz", "1st", "all", "a", "A", std::string(70, 'x')}) ==
        Strings{"lf_0_1_Hz", "v1st", "all_v2", "a", "A_v2", std::string(64, 'x')});
}

TEST_CASE("the points of a curve repeat the other cells of its first row") {
  Table table({"subject", "x", "y", "note"});
  table.add_row("s1", 1.0, 2.0, "a, b");
  table.add_points(1, Numbers{3, 5}, Numbers{no_value, 6});
  CHECK(csv_rows(table) == "s1,1,2,\"a, b\"\ns1,3,,\"a, b\"\ns1,5,6,\"a, b\"\n");
}

}  // namespace kardia::test
