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
    for (const double exact : {value, std::strtod(printed.data(), nullptr)}) {
      std::array<char, number_room + 1> digits{};
      *print_exact(digits.data(), exact) = '\0';
      REQUIRE(std::strtod(digits.data(), nullptr) == exact);
    }
    REQUIRE(parse_number(printed.data()) == std::strtod(printed.data(), nullptr));
  }
  CHECK(format_number(-0.0) == "0");
  CHECK(format_number(999999999.96) == "1000000000");
  CHECK(format_number(no_value).empty());
  for (const char* text : {"", "81O", "1 2", "nan", "inf", "1e999", "+-1", "0x10"})
    CHECK(!parse_number(text));
}

TEST_CASE("an exact number has the fewest digits that read back") {
  Numbers values;
  for (const double draw : draw_normal(2, 20'000))
    values.push_back(draw * std::pow(10, real(values.size() % 13) - 4));
  for (int power = -13; power < 30; ++power) {
    for (const double round : {std::ldexp(1.0, power), std::pow(10.0, power), 0.1 * power})
      values.insert(values.end(), {round, std::nextafter(round, 0), std::nextafter(round, HUGE_VAL)});
  }
  for (const double value : values) {
    std::array<char, number_room + 1> printed{};
    *print_exact(printed.data(), value) = '\0';
    REQUIRE(std::strtod(printed.data(), nullptr) == value);
    if (std::abs(value) < 1e-3 || std::abs(value) >= 1e5) continue;  // where fmt may choose an exponent
    REQUIRE(std::string(printed.data()) == fmt::format("{}", value));
  }
}

TEST_CASE("names sort naturally, match wildcards, and get suggestions") {
  CHECK(natural_less("s2", "s10"));
  CHECK(natural_less("007", "7") != natural_less("7", "007"));
  CHECK(matches_wildcard("NE*", "NE12"));
  CHECK(!matches_wildcard("a*a", "a"));
  CHECK(suggest("boxs", {"order", "boxes"}) == "; did you mean \"boxes\"?");
}

}  // namespace kardia::test
