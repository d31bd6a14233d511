"""Files of events: their times, their columns and their codes."""
import unicodedata

from binary_formats import cell, mat5
from support import Case, lines

HOUR = lines([1000] * 3600)


def unix_stamped(start):
    return "time,rr\n" + lines(f"{start + n + n % 2 / 10},{1100 if n % 2 else 900}" for n in range(1, 900))


def polar(start, hours=1):
    return f"[Params]\nDate={start[:8]}\nStartTime={start[9:]}\nInterval=238\n[HRData]\n" + lines([2000] * 1800 * hours)


class Events(Case):
    def run_events(self, content, recording=HOUR, codes=("*",), status=0, **protocol):
        self.write("s.txt", recording)
        self.write("events", content)
        pcr = {"name": "p", "conditions": list(codes), "start": -1, "end": 1, "step": 1}
        files = {"beats": "s.txt", "events": "events"}
        self.write("protocol.json", {"subjects": files, "pcr": [pcr], "hrv": False, "dfa": False, **protocol})
        return self.run_study("--set", "output.report=false", status=status).stderr

    def onsets(self, *arguments, **settings):
        self.run_events(*arguments, **settings)
        trials = [row for row in self.table("out/pcr_trials.csv") if row["measure"] == "baseline"]
        return [round(float(row["onset_s"]), 3) for row in trials]

    def refuses(self, says, *arguments, **settings):
        self.assertIn(says, self.run_events(*arguments, status=1, **settings))

    def codes(self, events, *arguments):
        return self.inspect(self.write("events", events), *arguments)["codes"]


class Time(Events):
    def test_the_recording_settles_day_and_month(self):
        two_days = polar("20240301 09:00:00", 48)
        for text in ("02/03/2024 10:00", "03/02/2024 10:00", "2 March 2024 10:00", "Sat, Mar 2, 2024 10:00 AM"):
            with self.subTest(text):
                self.assertEqual(self.onsets(f"time;code\n{text};a\n", two_days), [90_000])
        self.assertEqual(self.onsets("date,time,code\n02.03.2024,10:00:00,a\n", two_days), [90_000])
        self.refuses("day or the month", "time,code\n05/06/2024 10:00,a\n", two_days)

    def test_a_long_recording_without_a_date(self):
        days, start = lines([2000] * 1800 * 48), {"start_time": "09:00:00"}
        self.refuses("beats.start_time", "time,code\n2024-03-02 12:00,a\n", days, beats=start)
        events = "time,code\n2024-03-01 12:00,a\n2024-03-03 08:00,b\n"
        self.assertEqual(self.onsets(events, days, beats=start), [3 * 3600, 47 * 3600])

    def test_zones(self):
        local = polar("20240701 09:00:00")
        for utc in ("2024-07-01T07:10:00Z", "1719817800"):
            self.refuses("time_zone", f"time,code\n{utc},a\n", local)
            for zone in ("Europe/Madrid", "+02:00"):
                self.assertEqual(self.onsets(f"time,code\n{utc},a\n", local, time_zone=zone), [600])
        stamped = unix_stamped(1719817200)
        self.refuses("time_zone", "time,code\n09:10:00,a\n", stamped)
        self.assertEqual(self.onsets("time,code\n09:10:00,a\n", stamped, time_zone="Europe/Madrid"), [600])
        self.assertIn("time_zone must be", self.run_events("1,a", status=2, time_zone="Europe/Madird"))

    def test_a_night_on_which_the_clocks_change(self):
        for date, hours in [("20241026", 9), ("20240330", 7)]:
            night = {"name": "night", "clock": ["23:00", "07:00"]}
            beats = polar(f"{date} 22:00:00", 12)
            found = self.onsets("time,code\n07:00:00,a\n", beats, time_zone="Europe/Madrid", epochs=[night])
            self.assertEqual(found, [3600 * (hours + 1)])
            counted = self.analyze("s.txt", "--protocol", "protocol.json", "--set", "hrv=true")["n_intervals"]
            self.assertEqual(counted, 1800 * hours - 2)

    def test_a_files_own_start_stands(self):
        self.write("s.txt", unix_stamped(1719817320))
        found = self.inspect("s.txt", "--set", "beats.start_time=2024-07-01 09:00:00+02:00")
        self.assertEqual(found["start_time"], "2024-07-01 09:02:00")
        self.assertIn("beats.start_time was not used", found["notes"][0])

    def test_a_date_or_a_zone_that_stands_apart_from_the_times(self):
        two_days = polar("20240301 09:00:00", 48)
        self.assertEqual(self.onsets("Date: 2024-03-02\ntime,code\n10:00:00,a\n", two_days), [90_000])
        for text in (
            "Time (UTC),code\n2024-03-02 09:00",
            "time,code\n2024-03-02 10:00 CET",
            "time,code\nSat Mar 02 10:00:00 2024",
        ):
            self.assertEqual(self.onsets(text + ",a\n", two_days, time_zone="Europe/Madrid"), [90_000])

    def test_elapsed_times_and_rows_newest_first(self):
        self.assertEqual(self.onsets("time,code\n0:30.5,a\n12:00,b\n"), [30.5, 720])
        self.assertEqual(self.onsets("time,code,edge\n90,b,end\n70,b,start\n50,a,end\n10,a,start\n"), [10, 70])


class Columns(Events):
    def test_counters_and_response_times_are_no_onsets(self):
        for text in (
            "trial,picture,rt\n1,a,0.4\n2,b,0.5\n3,a,0.6\n",
            "1,a\n2,b\n3,a\n4,b\n",
            "picture,latency\na,400\nb,350\na,610\nb,380\na,420\nb,390\n",
        ):
            self.refuses("events.onset", text)
        self.assertEqual(self.onsets("trial,rt,cue_onset,picture\n1,0.4,10,a\n2,0.5,20,b\n"), [10, 20])

    def test_one_table_is_one_recording(self):
        self.refuses("events.where", "subject,onset,code\ns1,10,a\ns2,20,a\n")
        self.refuses("events.where", "run,onset,code\n1,10,a\n1,20,a\n2,10,a\n2,20,a\n")
        self.refuses("second table", "onset,code\n10,a\n20,a\n\nBlock 2\n30,a\n40,a\n")
        self.assertIn(
            "events: line 2", self.run_events("onset,code\nabout 10,a\n20,a\n30,a\n").replace("events, ", "events: ")
        )
        self.refuses("events.onset", "t0,time\n10,0.5\n20,0.4\n30,0.6\n40,0.3\n50,0.5\n")

    def test_on_and_off(self):
        pairs = "\n10,a,on\n20,a,off\n30,a,on\n40,a,off\n"
        self.assertEqual(self.onsets("time,code,state" + pairs), [10, 30])
        self.refuses("events.pairs", "time,code,tms" + pairs)
        self.assertEqual(self.onsets("time,code,tms" + pairs, events={"pairs": False}), [10, 20, 30, 40])
        self.assertEqual(self.onsets("time,code,tms\n10,a,on\n20,a,on\n30,a,off\n"), [10, 20, 30])

    def test_untidy_tables(self):
        self.assertEqual(self.onsets("onset,code\nwhen it came,what it was\n10,a\n20,b\n"), [10, 20])
        self.assertEqual(self.onsets("onset,code\n10,a\n20,b\n\ncode,count\na,1\nb,1\n"), [10, 20])
        self.assertEqual(self.codes("time\tcode\t\tduration\n10\tlong name\t1\n20\tb\t\t1\n"), ["long name", "b"])
        self.assertEqual(self.onsets("onset,code,ok\n10,a,1\n20,a,0\n30,a,1\n", events={"where": {"ok": 1}}), [10, 30])

    def test_mat_files_with_durations_and_as_spm_keeps_them(self):
        self.assertEqual(self.codes(mat5(onset=[10.0, 20], duration=[5.0, 6], kind=[3, 4])), ["3", "4"])
        spm = mat5(names=cell("a", "b"), onsets=cell([10.0, 30], [20.0]), durations=cell([0.0], [0.0]))
        self.assertEqual(self.onsets(spm, codes=["a"]), [10, 30])


class Logs(Events):
    def test_psychopy(self):
        log = "condition,trials.thisN,cross.started,face.started,face.stopped,key.rt\n"
        log += "sad,0,9,10,12,0.5\n,,,,,\nglad,1,19,20,22,0.4\n"
        self.assertEqual(self.onsets(log, codes=["face/*"]), [10, 20])
        self.assertEqual(self.onsets(log, codes=["glad"], events={"onset": "face.started"}), [20])
        self.assertIn("events.offset_s", self.run_events(log))
        self.assertEqual(self.onsets("onset,code,face.started\n5,a,30\n9,b,34\n"), [5, 9])
        self.refused("analyze", "events", says="psychopy")

    def test_psychopys_running_log(self):
        log = "9.1 \tEXP \tCreated win = Window()\n0.2 \tEXP \tface: text = 'a'\n10.5 \tEXP \tface: autoDraw = True\n"
        self.assertEqual(self.onsets(log + "11.0 \tEXP \tface: autoDraw = False\n"), [10.5])

    def test_presentation(self):
        log = "Scenario - x\n\nSubject\tTrial\tEvent Type\tCode\tTime\tTTime\tUncertainty\tDuration\n\n"
        log += "s\t1\tPicture\t1\t100000\t0\t1\t5000\ns\t1\tResponse\t1\t104000\t4000\t1\n"
        log += "\nEvent Type\tCode\tType\tResponse\tRT\tRT Uncertainty\tTime\nPicture\t1\thit\t1\t4000\t1\t100000\n"
        self.assertEqual(self.codes(log), ["1", "Response/1"])
        self.assertEqual(self.onsets(log), [10, 10.4])

    def test_eprime(self):
        frame = (
            "\t*** LogFrame Start ***\n\tProcedure: {}\n\tFace.OnsetTime: {}\n\tFace.RT: 9\n\t*** LogFrame End ***\n"
        )
        log = (
            "*** Header Start ***\nSubject: 1\n*** Header End ***\n"
            + frame.format("a", 9000)
            + frame.format("b", 20000)
        )
        export = "STRING\tINTEGER\n1\t3\nProcedure[Trial]\tFace.OnsetTime\na\t9000\nb\t20000\n"
        for content in (log.encode("utf-16"), export):
            self.assertEqual(self.codes(content), ["a", "b"])
            self.assertEqual(self.onsets(content), [9, 20])

    def test_jspsych_logs_the_ends_of_its_trials(self):
        header, trials = "trial_index,time_elapsed,condition\n", ["0,5000,intro", "1,9000,a", "2,20000,b", "3,26000,a"]
        self.assertEqual(self.onsets(header + lines(trials), codes=["a"]), [5, 20])
        self.refuses("export all the rows", header + lines(trials[1::2]), codes=["a"])

    def test_times_that_grow_with_each_trials_own_length(self):
        lengths = [1 + n * 7 % 5 for n in range(20)]
        trials = lines(f"{sum(lengths[: n + 1]) + 2 * n + 5},{length},a" for n, length in enumerate(lengths))
        self.assertIn("when the trials ended", self.run_events("time,rt,code\n" + trials))

    def test_opensesame(self):
        log = "condition,count_face,response_time,time_face\nsad,0,512,10000\nglad,1,498,20000\n"
        self.assertEqual(self.onsets(log, codes=["glad"]), [20])


class Codes(Events):
    def test_unicode_forms_match(self):
        for written, wanted in [("NFD", "NFC"), ("NFC", "NFD")]:
            events = "onset,code\n10," + unicodedata.normalize(written, "dégoût")
            self.assertEqual(self.onsets(events, codes=[unicodedata.normalize(wanted, "dégoût")]), [10])

    def test_another_code_page_is_named(self):
        self.assertIn("Windows-1252", self.run_events("onset,code\n10,покой\n".encode("cp1251"), codes=["покой"]))

    def test_a_code_that_nearly_equals_a_used_one(self):
        events = "onset,code\n10,neutral\n20,Neutral \n30,nuetral\n40,CS+\n50,CS-\n60,block1\n70,block2\n"
        said = self.run_events(events, codes=["neutral", "CS+", "block1"])
        self.assertEqual([code in said for code in ('"Neutral"', '"nuetral"', "CS-", "block2")], [1, 1, 0, 0])

    def test_a_missing_level_is_no_group(self):
        self.study(statistics=[{"name": "d", "test": "describe", "measure": "sdnn", "by": "drug"}])
        self.write("people.tsv", "subject\tdrug\ns1\tnone\ns2\tnone\ns3\tn/a\ns4\tatropine\ns5\tatropine\n")
        done = self.run_study("--set", "subjects.table=people.tsv", "--set", "subjects.factors=drug")
        self.assertIn('no "drug" for subject(s) "s3"', done.stderr)
        self.assertEqual({row["drug"] for row in self.table("out/grand_average/measures.csv")}, {"none", "atropine"})
        self.assertEqual({row["term"] for row in self.table("out/statistics.csv")}, {"none", "atropine"})

    def test_an_epoch_counts_back_from_the_end(self):
        last = 'epochs=[{"name": "last", "event": "$end", "start": -100.5}]'
        self.assertEqual(self.analyze(self.write("s.txt", HOUR), "--set", last)["n_intervals"], 99)
