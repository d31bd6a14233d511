#include "support/checks.hpp"

namespace kardia::test {
namespace {

// In a recording of `hours` that starts at 20:00.
Occurrences locate(const std::string& epoch, double hours = 1) {
  Recording recording{beats_of({hours * 3'600'000}), {.start = {.clock_s = 20 * 3600}}};
  return locate_epoch(parse_protocol(R"({"epochs": [{"name": "e", )" + epoch + "}]}").epochs[0], recording,
                      {{10, "task", 45}, {100, "up"}, {200, "down"}, {300, "up"}, {450, "down"}});
}

Numbers edges(const std::vector<TimeSpan>& spans) {
  Numbers times;
  for (const TimeSpan& span : spans) times.insert(times.end(), {span.start_s, span.end_s});
  return times;
}

}  // namespace

TEST_CASE("every form of epoch lies where it should") {
  CHECK(edges(locate(R"("start": 60, "end": 360)").spans) == Numbers{60, 360});
  CHECK(edges(locate(R"("event": "task", "start": -5, "end": 20)").spans) == Numbers{5, 30});
  CHECK(edges(locate(R"("event": "task", "end": "duration")").spans) == Numbers{10, 55});
  CHECK(edges(locate(R"("event": "$end", "start": -300, "end": 0)").spans) == Numbers{3300, 3600});
  CHECK(edges(locate(R"("event": "up", "until": "down", "end": -10, "occurrence": 2)").spans) ==
        Numbers{300, 440});
  CHECK(edges(locate(R"("event": "up", "until": "down", "occurrence": "all")").spans) ==
        Numbers{100, 200, 300, 450});
}

TEST_CASE("an epoch that cannot be placed says why") {
  CHECK(mentions(locate(R"("event": "up", "end": 9)").note, "occurs 2 times"));
  CHECK(mentions(locate(R"("event": "rest", "end": 9)").note, R"("task", "up", "down")"));
  CHECK(mentions(locate(R"("event": "up", "end": 9, "occurrence": 3)").note, "occurrence 3"));
  CHECK(mentions(locate(R"("clock": ["02:00", "03:00"])").note, "does not reach"));
}

TEST_CASE("a clock span crosses midnight, and recurs in a long recording") {
  CHECK(edges(locate(R"("clock": ["23:00", "06:00"])", 24).spans) == Numbers{10'800, 36'000});
  CHECK(mentions(locate(R"("clock": ["23:00", "06:00"])", 72).note, "occurs 3 times"));
  CHECK(edges(locate(R"("clock": ["23:00", "06:00"], "occurrence": 2)", 72).spans) ==
        Numbers{97'200, 122'400});
}

TEST_CASE("both beats of an interval lie strictly inside its epoch") {
  const Beats beats = beats_of(Numbers(20, 1000));
  const Slicer slicer(beats, ArtifactAction::remove);
  CHECK(slicer.slice({2, 8}).kept == 4);
  CHECK(slicer.slice({1.9, 8.1}).kept == 6);
  CHECK(slicer.slice({0, 20, true}).kept == 20);
}

TEST_CASE("windows tile an epoch, and a last short one is dropped") {
  const Beats beats = beats_of({1000, 1000, -3000, 1000, 1000, 1000, 1000, 1000});
  const Slicer slicer(beats, ArtifactAction::remove);
  CHECK(edges(slicer.windows({0, 10}, {.length_s = 4, .step_s = 2.5})) == Numbers{0, 4, 2.5, 6.5, 5, 9});
  CHECK(edges(slicer.windows({0, 10, true}, {.length_beats = 3})) == Numbers{0, 6, 6, 9});
}

}  // namespace kardia::test
