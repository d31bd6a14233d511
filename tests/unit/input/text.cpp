// Whole files of each format are read in cli/test_formats.py.
#include "kardia/input/events/alignment.hpp"
#include "kardia/input/formats.hpp"
#include "support/checks.hpp"

namespace kardia::test {
namespace {

Recording read(std::string text, const Strings& assignments = {}) {
  return read_beats({"", std::move(text)}, parse_protocol("{}", assignments).beats);
}

void check_lengths(const std::string& text, const Numbers& expected, const Strings& assignments = {}) {
  CAPTURE(text);
  const Numbers found = read(text, assignments).beats.length_ms;
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) CHECK(found[i] == absolute(expected[i], 1e-6));
}

// On a recording of an hour.
std::vector<Event> events(const std::string& text, const Strings& assignments = {}) {
  const Protocol protocol = parse_protocol("{}", assignments);
  std::string hour;
  for (int i = 0; i < 3600; ++i) hour += "1000\n";
  Recording recording = read_beats({"", hour}, protocol.beats);
  return align_events(read_events({"", text}, protocol.events), protocol.events, recording).events;
}

}  // namespace

TEST_CASE("text is read as people save it") {
  for (const char* text :
       {"812\n1023\n790\n805", "0.812\r\n1.023\r\n0.790\r\n0.805\r\n", "812\r1023\r790\r805\r",
        "0,812\n1,023\n0,790\n0,805\n", "\xEF\xBB\xBFRR\n812\n1023\n790\n805\n",
        "RR\n812\n\"1,023\"\n790\n805\n", "8.12e2\n1.023E+03\n7.9e+02\n805\n", "812 1023 790 805",
        "812;1023;790;805\n", "812, 1023, 790, 805",
        "My study\n\n# taken at rest\n  rr (MS) \n\n812\n1023\n790\n805\n\n",
        ",RR\n0,812\n1,1023\n2,790\n3,805\n", "\"x\"\n\"1\" 812\n\"2\" 1023\n\"3\" 790\n\"4\" 805\n",
        "HR;IBI [s]\n74;0,812\n59;1,023\n76;0,790\n75;0,805\n", "Dur\351e\n812\n1023\n790\n805\n",
        "0\n0.812\n1.835\n2.625\n3.430\n", "time_ms\n100\n912\n1935\n2725\n3530\n",
        "1700000000.000\n1700000000.812\n1700000001.835\n1700000002.625\n1700000003.430\n",
        "23:59:58.000\n23:59:58.812\n23:59:59.835\n00:00:00.625\n00:00:01.430\n"})
    check_lengths(text, {812, 1023, 790, 805});
}

TEST_CASE("where two readings are plausible, the refusal names the setting that decides") {
  CHECK_REFUSED(read("97\n99\n96\n98\n"), "beats.rate_hz");
  check_lengths("96\n128\n112\n96\n", {750, 1000, 875, 750}, {"beats.unit=samples", "beats.rate_hz=128"});
  CHECK_REFUSED(read("a;b\n812;700\n790;720\n805;690\n"), "beats.column");
  check_lengths("a;b\n812;700\n790;720\n805;690\n", {700, 720, 690}, {"beats.column=B"});
  CHECK_REFUSED(read("1.5\n2.1\n2.8\n"), "beats.kind");
  CHECK_REFUSED(read("HR (bpm)\n71\n72\n70\n"), "heart rate");
  CHECK_REFUSED(read("812\n790\n805\n", {"beats.unit=s"}), "beats.unit");
}

TEST_CASE("a bad cell is never skipped") {
  CHECK_REFUSED(read("RR\n800\n81O\n790\n805\n"), R"(line 3: "81O" in column "RR" is not a number)");
  CHECK_REFUSED(read("81O\n800\n790\n805\n"), "line 1");
  CHECK_REFUSED(read("800\n-790\n805\n810\n"), "line 2");
  CHECK_REFUSED(read("800\n0.79\n805\n810\n"), "line 2");
  CHECK_REFUSED(read("0\n0.8\n1.6\n2.4\n2.3\n4.0\n4.8\n5.6\n"), "line 5: the beat time goes backwards");
  CHECK_REFUSED(read(""), "no data");
  for (const std::string cell : {"#DIV/0!", "inf"})
    CHECK_REFUSED(read("rr\n" + cell + "\n800\n790\n805\n"), "line 2");
  CHECK(mentions(read("rr\nabout 810\n800\n790\n805\n").notes.at(0), "line 2"));
}

TEST_CASE("missing cells are gaps, of unknown length among intervals") {
  for (const std::string cell : {"", "NA", "NaN", "n/a"}) {
    const Recording recording = read("800\n810\n" + cell + "\n790\n805\n");
    CHECK(recording.beats.status[2] == Status::gap);
    CHECK(mentions(recording.notes.at(0), "misaligned"));
  }
  const Recording times = read("0\n0.8\n1.6\nNA\n3.2\n4.0\n4.8\n");
  CHECK(times.beats.status[2] == Status::gap);
  CHECK(times.beats.duration_s() == 4.8);
  CHECK(times.notes.empty());
}

TEST_CASE("time stamps show gaps, but packet arrival times that repeat and jitter are none") {
  CHECK(read("time,rr\n0.8,800\n1.61,810\n9.0,790\n9.805,805\n").beats.status ==
        std::vector{Status::kept, Status::kept, Status::gap, Status::kept, Status::kept});
  for (const int lost_s : {0, 20}) {
    std::string text = "timestamp,rr\n";
    for (int i = 1; i <= 200; ++i)
      text += std::to_string(1'700'000'000'000 + (i * 800L / 1000 + 1 + (i > 100 ? lost_s : 0)) * 1000 +
                             i * 800 / 1000 * 37 % 90) +
              ",800\n";
    const Beats beats = read(text).beats;
    CHECK(beats.count(Status::gap) == (lost_s > 0 ? 1 : 0));
    CHECK(beats.duration_s() == absolute(160 + lost_s, 0.3));
  }
}

TEST_CASE("a column of intervals may end before its time stamps do") {
  check_lengths("time;rr\n0.8;800\n1.61;810\n2.4;790\n3.2;\n4.0;\n", {800, 810, 790});
}

TEST_CASE("events come in any unit, and cross midnight") {
  const std::vector<std::pair<std::string, Strings>> files{
      {"onset,duration,code\n720,30,go\n", {}},
      {"Onset (ms);Duration (ms);Event\n720000;30000;go\n", {}},
      {"onset,duration,code\n720000,30000,go\n", {"events.unit=ms"}},
      {"onset,duration,code\n180000,7500,go\n", {"events.unit=samples", "events.rate_hz=250"}},
      {"onset,duration,code\n700,30,go\n", {"events.offset_s=20"}},
      {"start,end,code\n00:02:00,00:02:30,go\n", {"beats.start_time=23:50:00"}},
      {"time,code,edge\n00:02:00,go,start\n00:02:30,go,end\n", {"beats.start_time=23:50:00"}},
      {"onset,duration,code\n1700000720,30,go\n", {"beats.start_time=2023-11-14 23:13:20+01:00"}}};
  for (const auto& file : files) {
    CAPTURE(file.first);
    const std::vector<Event> found = events(file.first, file.second);
    REQUIRE(found.size() == 1);
    CHECK(found[0].onset_s == 720);
    CHECK(found[0].duration_s == 30);
    CHECK(found[0].code == "go");
  }
}

TEST_CASE("a first event with a word for its code is no title, among codes that are numbers") {
  for (const std::string header : {"", "onset,code\n", "Age,25\nonset,code\n", "when,what\n"}) {
    CAPTURE(header);
    CHECK(event_codes(events(header + "0,start\n5,rest\n10,1\n20,2\n30,1\n")) ==
          Strings{"start", "rest", "1", "2"});
  }
  CHECK_REFUSED(events("1O.5,1\n20,2\n30,1\n"), "line 1");
  CHECK_REFUSED(events("10;1\nabc;2\n30;1\n40;2\n"), "line 2");
  CHECK_REFUSED(read("time,rr\n0.8,lost\n1.6,800\n2.4,800\n"), "line 2");
}

TEST_CASE("events that cannot be aligned are refused") {
  CHECK_REFUSED(events("onset,code\n720000,go\n"), "events.unit");
  CHECK_REFUSED(events("onset,code\n10:00:00,go\n"), "beats.start_time");
  CHECK_REFUSED(events("onset;code\n1,250;go\n2,500;go\n", {"events.decimal=point", "events.unit=samples"}),
                "events.rate_hz");
}

}  // namespace kardia::test
