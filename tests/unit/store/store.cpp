#include <set>

#include "kardia/store/manifest.hpp"
#include "kardia/store/stored_result.hpp"
#include "support/checks.hpp"

namespace kardia::test {
namespace {

SubjectResult awkward_result() {
  SubjectResult result{"\"views\":</script>",
                       "recipe",
                       {{"a.txt", "00"}, {"b.txt", ""}},
                       {"an error"},
                       {"a\nwarning"},
                       {},
                       "[]"};
  Table& table = result.tables["measures"] = Table({"text", "value"});
  for (const double value : draw_normal(7, 50)) table.add_row("é\t\\", std::exp(100 * value));
  table.add_row("", no_value);
  return result;
}

}  // namespace

TEST_CASE("a result written and read back is the same") {
  const SubjectResult result = awkward_result();
  const SubjectResult back = parse_result(result_as_json(result), "").value();
  CHECK(back.id == result.id);
  CHECK(back.inputs == result.inputs);
  CHECK(back.warnings == result.warnings);
  for (std::size_t row = 0; row < 50; ++row)
    CHECK(back.tables.at("measures").number(row, 1) == result.tables.at("measures").number(row, 1));
  CHECK(result_as_json(back) == result_as_json(result));
  CHECK(parse_result("\xEF\xBB\xBF" + result_as_json(result), "").has_value());
}

TEST_CASE("a result cut short anywhere is damaged, and a newer one is refused") {
  const std::string json = result_as_json(awkward_result());
  for (std::size_t size = 0; size < json.size(); ++size) REQUIRE(!parse_result(json.substr(0, size), ""));
  CHECK_REFUSED(parse_result(R"({"format_version": 2})", "r.json"), "r.json has format version 2");
}

TEST_CASE("ids neither leave the folder nor collide in another letter case") {
  const Strings names = folder_names(
      {"007", "..", "a/../../b", "S1", "s1", "É", "é", std::string(400, 'x'), std::string(401, 'x')});
  CHECK(names[0] == "007");
  CHECK(names[1] == "%2E%2E");
  CHECK(names[2] == "a%2F..%2F..%2Fb");
  CHECK(lower(names[3]) != lower(names[4]));
  CHECK(names[5].substr(2) != names[6].substr(2));
  CHECK(names[7] != names[8]);
  CHECK(names[8].size() < 255);
}

}  // namespace kardia::test
