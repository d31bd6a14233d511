"""A first protocol, from a folder or from an analysis saved by KARDIA."""
import itertools
import statistics
from pathlib import Path

from binary_formats import cell, mat5
from support import Case, heart, lines, values


class Init(Case):
    def test_a_folder_gets_a_protocol_that_runs(self):
        for seed, (subject, visit) in enumerate(itertools.product(["01", "02", "03", "04"], ["pre", "post"])):
            self.write(f"my study/ibi/P{subject}_{visit}.txt", lines(heart(seed)))
            self.write(f"my study/events/P{subject}_{visit}.tsv", "onset\tduration\ttrial_type\n5\t100\trest\n")
        self.write("my study/participants.tsv", "subject\tsex\tage\nP01\tf\t21\nP02\tm\t22\nP03\tf\t23\nP04\tm\t24\n")
        self.write("my study/notes.txt", "Nothing but words.\n")
        self.cli("init", "my study", "-o", "analysis")
        self.assertIn('// Event codes: "rest"', Path("analysis/protocol.json").read_text())
        self.cli("run", "analysis/protocol.json", "-o", "out")
        self.assertEqual(len(self.table("out/quality.csv")), 8)
        self.assertEqual(
            list(self.table("out/measures.csv")[0].items())[:4],
            [("subject", "P01"), ("visit", "post"), ("sex", "f"), ("condition", "rest")],
        )
        self.refused("init", "my study", "-o", "analysis", status=2, says="exists already")

    def initialised(self, *names, **files):
        """The subjects and levels that a run finds, which must give no warning."""
        for seed, name in enumerate(names):
            self.write(f"study/{name}", lines(heart(seed)))
        for name, content in files.items():
            self.write(f"study/{name}.csv", content)
        self.cli("init", "study", "-o", ".")
        self.assertNotIn("warning", self.run_study().stderr)
        return [
            " ".join(itertools.takewhile(lambda cell: "study/" not in cell, row.values()))
            for row in self.table("out/quality.csv")
        ]

    def test_a_folder_for_each_subject(self):
        self.assertEqual(self.initialised("ann/rr.txt", "bo-2/rr.txt"), ["ann", "bo-2"])

    def test_a_folder_for_the_only_subject(self):
        self.assertEqual(self.initialised("ann/IBI.txt"), ["ann"])

    def test_the_letter_of_a_group_stays_in_the_id(self):
        names = [f"{group}_{n}_{visit}.txt" for group in "OY" for n in (1, 2) for visit in ("pre", "post")]
        self.assertEqual(self.initialised(*names)[:3], ["O_1 post", "O_1 pre", "O_2 post"])

    def test_the_subject_table_comes_before_an_invented_factor(self):
        people = "subject,group\ns1,control\ns2,control\ns3,patient\ns4,patient\n"
        found = self.initialised("c/s1.txt", "c/s2.txt", "p/s3.txt", "p/s4.txt", people=people)
        self.assertEqual(found, ["s1 control", "s2 control", "s3 patient", "s4 patient"])

    def test_the_events_of_one_visit_do_not_serve_another(self):
        for seed, name in enumerate(["s1_rest", "s1_task", "s2_rest", "s2_task"]):
            self.write(f"study/{name}.txt", lines(heart(seed)))
            self.write(f"study/{name[:2]}_task_events.csv", "onset,code\n10,a\n")
        self.assertIn("not one for each recording", self.cli("init", "study", "-o", ".").stderr)

    def test_logs_with_dates_in_their_names(self):
        self.initialised("s1.txt", "s2.txt", s1_2024_03_01="onset,code\n10,a\n", s2_2024_03_02="onset,code\n10,a\n")
        self.assertIn("{subject}_*.csv", Path("protocol.json").read_text())

    def test_a_block_that_one_recording_lacks_is_no_epoch(self):
        head = "onset,duration,code\n0,100,rest\n"
        self.initialised("s1.txt", "s2.txt", s1_events=head + "150,100,task\n", s2_events=head)
        self.assertEqual({row["condition"] for row in self.table("out/measures.csv")}, {"rest"})

    def test_a_folder_of_doubtful_files_names_the_setting(self):
        self.write("data/a.txt", lines([97, 99, 96, 98]))
        self.refused("init", "data", "-o", "data", says="beats.rate_hz")
        self.cli("init", "data", "-o", "data", "--set", "beats.unit=samples", "--set", "beats.rate_hz=128")
        self.cli("check", "data/protocol.json")

    def test_a_saved_analysis_moves_over(self):
        times = [ms / 1000 for ms in itertools.accumulate(heart(1))]
        gui = {
            "HRVconditions": cell("rest"),
            "HRV_EpochStart": "0",
            "HRV_EpochEnd": "1000",
            "DFA_minbox": "4",
            "DFA_maxbox": "20",
            "DFA_sliding": "Yes",
        }
        self.write(
            "saved.mat",
            mat5(
                DATA={
                    "Subjects": cell("ann"),
                    "R_events": cell(times),
                    "GUI": gui,
                    "Events": {"Latencies": [0.0, 9.0], "Conditions": cell("rest", "tone")},
                }
            ),
        )
        self.cli("init", "saved.mat", "-o", ".")
        self.run_study()
        self.assert_close(
            values(self.table("out/measures.csv"), subject="ann", condition="rest"),
            {"sdnn": statistics.stdev(heart(1)[1:])},
        )
        dfa = self.stored("out/run.json")["protocol"]["dfa"]
        self.assertEqual((dfa["ranges"], dfa["boxes"]), ({"alpha1": [4, 20]}, "sliding"))
