#include <nlohmann/json.hpp>

#include "kardia/text/error.hpp"
#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("every problem is reported at once, each with its place") {
  const auto parse = [] {
    parse_protocol(
        R"({"dfa": {"boxs": "sliding", "order": 9}, "hrv": {"bands": {"x": [0, 5]}}, "epochs": [{"end": 3}]})");
  };
  CHECK_THROWS_AS(parse(), UsageError);
  for (const char* part : {R"(dfa.boxs is not a setting; did you mean "boxes"?)", "dfa.order must be",
                           "hrv.bands.x reaches above half", "epochs[0].name is missing"})
    CHECK_REFUSED(parse(), part);
}

TEST_CASE("bad JSON names its line and its cause") {
  CHECK_REFUSED(parse_protocol("{\n\"seed\": 1,\n}"), "line 3");
  CHECK_REFUSED(parse_protocol("{\"seed\": 1,}"), "remove the comma");
  CHECK_REFUSED(parse_protocol(R"({"seed": 1, "seed": 2})"), "occurs twice");
  CHECK_REFUSED(parse_protocol(R"({"version": 2})"), "newer");
  CHECK(parse_protocol("// why\n{\"seed\": /* which */ 4}").seed == 4);
}

TEST_CASE("a stage takes false, true or an object") {
  CHECK(!parse_protocol(R"({"hrv": false})").hrv);
  CHECK(protocol_to_json(
            parse_protocol(R"({"dfa": {"confidence": true}})"))["dfa"]["confidence"]["replicates"] == 2500);
  CHECK(parse_protocol(R"({"dfa": {"ranges": {"a": [5, 9]}}})").dfa->ranges.size() == 1);
}

TEST_CASE("--set reaches into stages and lists, and keeps the other defaults") {
  const Protocol protocol = parse_protocol(R"({"epochs": [{"name": "rest", "end": 60}], "dfa": true})",
                                           {"dfa.boxes=sliding", "dfa.ranges.alpha1=[4,11]",
                                            "epochs.rest.end=90", "subjects.beats={subject}.txt"});
  CHECK(protocol.dfa->boxes == Boxes::sliding);
  CHECK(protocol.dfa->ranges.size() == 2);
  CHECK(protocol.dfa->ranges[0].second.high == 11);
  CHECK(protocol.epochs[0].end_s == 90);
  CHECK(protocol.subjects.beats == Strings{"{subject}.txt"});
  CHECK_REFUSED(parse_protocol("{}", {"seed"}), "dotted.key=VALUE");
}

}  // namespace kardia::test
