#include <cstdio>

#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("numbers print as %.10g does, and parse as strtod does") {
  const Numbers draws = draw_normal(1, 20'000);
  for (std::size_t i = 0; i < draws.size(); ++i) {
    const double scaled = draws[i] * std::pow(10, real(i % 22) - 8);
    // Eleven digits put many values on a rounding tie.
    const double value = i % 3 == 0 ? std::round(draws[i] * 1e10) / 1e10 : scaled;
    std::array<char, 40> printed{};
    std::snprintf(printed.data(), printed.size(), "%.10g", value);
    REQUIRE(format_number(value) == std::string(printed.data()));
    REQUIRE(parse_number(printed.data()) == std::strtod(printed.data(), nullptr));
  }
  CHECK(format_number(-0.0) == "0");
  CHECK(format_number(999999999.96) == "1000000000");
  CHECK(format_number(no_value).empty());
  for (const char* text : {"", "81O", "1 2", "nan", "inf", "1e999", "+-1", "0x10"})
    CHECK(!parse_number(text));
}

TEST_CASE("names sort naturally, match wildcards, and get suggestions") {
  CHECK(natural_less("s2", "s10"));
  CHECK(natural_less("007", "7") != natural_less("7", "007"));
  CHECK(matches_wildcard("NE*", "NE12"));
  CHECK(!matches_wildcard("a*a", "a"));
  CHECK(suggest("boxs", {"order", "boxes"}) == "; did you mean \"boxes\"?");
}

}  // namespace kardia::test
