#include "kardia/sheets/bare_numbers.hpp"

#include "kardia/input/formats.hpp"
#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("a bare column is read as strtod reads it") {
  const Strings odd{
      "812",   "0.8125", "7",        "1234567.1234567", "12345678", "812.",     "710.93750000000011",
      "000.5", "9",      "99999999", "123456789",       "1234567.", "0.000001", "0"};
  const Numbers draws = noise(SeriesKind::white, 3000);
  Strings lines(1500, "7");
  for (std::size_t i = 0; i < draws.size(); ++i)
    lines.push_back(i % 5 == 0 ? odd[i % odd.size()] : fmt::format("{:.{}f}", draws[i], i % 7));
  for (const std::string ending : {"\n", "\r\n"}) {
    for (const std::string& last : {ending, std::string()}) {
      const Numbers values = read_bare_numbers(join(lines, ending) + last, 10'000).value_or(Numbers{});
      REQUIRE(values.size() == lines.size());
      for (std::size_t i = 0; i < lines.size(); ++i)
        REQUIRE(values[i] == std::strtod(lines[i].c_str(), nullptr));
    }
  }
}

TEST_CASE("anything but a plain number, on any line, leaves the column to the tables") {
  for (const char* odd : {"", "\r", "-5", "8,1", "1.2.3", "8 1", "1e3", ".", ".5", "8/1", "8:1", "8\xB1",
                          "81\r2", "12345678x"}) {
    for (std::size_t line = 0; line < 600; line += line < 20 || line > 500 ? 1 : 37) {
      Strings lines(600, "800");
      lines[line] = odd;
      REQUIRE(!read_bare_numbers(join(lines, "\n") + "\n", 10'000));
    }
  }
}

TEST_CASE("beat times do not drift over many intervals") {
  const Beats beats = read_beats({"day.txt", join(Strings(200'000, "800.1"), "\n")}, {}).beats;
  REQUIRE(beats.size() == 200'000);
  for (std::size_t i = 1; i <= beats.size(); i += 997)
    REQUIRE(beats.beat_s[i] == relative(real(i * 8001) / 10'000, 5e-16));
}

}  // namespace kardia::test
