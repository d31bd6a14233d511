"""`stats` against R, and `compare`."""
import xml.etree.ElementTree as xml

from support import FIXTURES, Case, rows

R = FIXTURES / "statistics"


def by_key(table):
    return {(row["name"], row["term"], row["statistic"]): float(row["value"]) for row in table}


class Statistics(Case):
    def test_every_statistic_agrees_with_r(self):
        found = by_key(rows(self.cli("stats", R / "data.csv", R / "tests.json").stdout))
        expected = by_key(self.table(R / "expected.csv"))
        # These are held against R in test_designs.py.
        elsewhere = {key for key in found if key[2].endswith(("_first", "_second", "icc2", "icc3"))}
        elsewhere |= {("two_way", "position", name) for name in ("difference", "ci_low", "ci_high")}
        self.assertEqual(sorted(found.keys() - elsewhere), sorted(expected))
        self.assert_close(found, expected, 1e-8)

    def test_what_does_not_exist_or_is_not_told_apart_is_an_error(self):
        test = {"name": "t", "test": "paired_t", "measure": "smooth", "by": "position", "levels": ["tilt", "supine"]}
        for change, message in [
            ({}, "does not tell apart"),
            ({"measure": "smoth"}, '"smooth"'),
            ({"by": "posture"}, '"position"'),
            ({"levels": ["tilt", "up"]}, '"supine"'),
        ]:
            self.write("tests.json", {"statistics": [{**test, **change}]})
            self.refused("stats", R / "data.csv", "tests.json", status=2, says=message)

    def test_a_protocol_gives_what_stats_gives(self):
        self.study(
            epochs=[{"name": "a", "end": 150}, {"name": "b", "start": 150}],
            statistics=[{"name": "t", "test": "paired_t", "measure": "sdnn", "by": "condition", "levels": ["a", "b"]}],
        )
        self.run_study()
        self.assert_close(
            by_key(self.table("out/statistics.csv")),
            by_key(rows(self.cli("stats", "out/measures.csv", "protocol.json").stdout)),
            1e-7,
        )


class Compare(Case):
    def compare(self, expected, *arguments, status):
        self.write("actual/t.csv", "subject,time_s,value,unit,note\n007,0.5,1.2345,ms,\n007,1,,ms,short\n7,0.5,9,ms,\n")
        self.write("expected/t.csv", expected)
        return self.cli("compare", "expected", "actual", *arguments, status=status).stdout

    def test_what_agrees(self):
        self.compare("Subject;Time_s;Value\n007;0,50;1,2345\n007;1;\n".encode("utf-16"), status=0)
        self.compare("subject,time_s,value\n007,0.5,1.23\n", "--printed", status=0)
        self.compare("subject,time_s,value\n007,0.5,1.23\n", "--rtol", "0.01", status=0)
        self.compare("subject,time_s,value\n007,0.5,1.23\n", "--atol", "0.005", status=0)
        self.compare("subject,value,tolerance\n7,9.1,0.1\n", status=0)

    def test_what_differs(self):
        for expected, message in [
            ("subject,time_s,value\n007,0.5,1.240\n", "1.2345, expected 1.240; distance 0.0055"),
            ("subject,time_s,value\n007,0.5,\n", "expected empty"),
            ("subject,time_s,value\n007,1,0\n", "empty (short)"),
            ("subject,time_s,value\n07,0.5,9\n", "no such row"),
            ("subject,value\n007,1.2345\n", "ambiguous"),
            ("subject,value\n", "nothing to compare"),
            ("subject,mean\n7,9\n", "no column"),
        ]:
            self.assertIn(message, self.compare(expected, "--printed", status=1))

    def test_junit_has_a_case_a_table(self):
        self.write("expected/absent <&>.csv", "subject,value\n7,9\n")
        self.compare("subject,value\n7,9\n", "--junit", "ci/out.xml", status=1)
        self.assertEqual(
            {case.get("name"): len(case) for case in xml.parse("ci/out.xml").iter("testcase")},
            {"absent <&>.csv": 1, "t.csv": 0},
        )
