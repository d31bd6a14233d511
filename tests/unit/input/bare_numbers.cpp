#include "kardia/input/formats.hpp"
#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("a bare column is read as strtod reads it") {
  const Strings odd{"812", "812.5", "1234.1234567", "812.", "710.93750000000011", "000900.5"};
  const Numbers draws = noise(SeriesKind::white, 3000);
  Strings lines;
  for (std::size_t i = 0; i < draws.size(); ++i)
    lines.push_back(i % 5 == 0 ? odd[i % odd.size()] : fmt::format("{:.{}f}", draws[i], i % 7));
  for (const std::string ending : {"\n", "\r\n"}) {
    for (const std::string& last : {ending, std::string()}) {
      const Beats beats = read_beats({"rr.txt", join(lines, ending) + last}, {}).beats;
      REQUIRE(beats.size() == lines.size());
      for (std::size_t i = 0; i < lines.size(); ++i)
        REQUIRE(beats.length_ms[i] == std::strtod(lines[i].c_str(), nullptr));
    }
  }
}

TEST_CASE("a bare column is not read past what is no number") {
  for (const char* odd : {"1.2.3", "8/1", "12345678x"}) {
    Strings lines(600, "800");
    lines[37] = odd;
    CHECK_REFUSED(read_beats({"rr.txt", join(lines, "\n") + "\n"}, {}), "line 38");
  }
}

TEST_CASE("beat times do not drift over many intervals") {
  const Beats beats = read_beats({"day.txt", join(Strings(200'000, "800.1"), "\n")}, {}).beats;
  REQUIRE(beats.size() == 200'000);
  for (std::size_t i = 1; i <= beats.size(); i += 997)
    REQUIRE(beats.beat_s[i] == relative(real(i * 8001) / 10'000, 5e-16));
}

}  // namespace kardia::test
