"""Kills, signals, full disks and read-only folders."""
import os
import random
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

from support import CLI, EVERYTHING, Case, contents, heart, lines


class Interruptions(Case):
    def setUp(self):
        super().setUp()
        self.study([f"s{n}" for n in range(12)], **EVERYTHING)
        start = time.monotonic()
        self.run_study(out="clean")
        self.seconds = time.monotonic() - start

    def start(self, *arguments, scratch="."):
        return subprocess.Popen(
            [CLI, "run", "protocol.json", "-o", "out", "-q", *arguments],
            env={**os.environ, "TMPDIR": os.path.abspath(scratch)},
        )

    def assert_whole_and_resumable(self, *versions):
        """Each file is that of a clean run, and the study's tables are all of one."""
        # A kill may leave a temporary file in any state of the folder.
        kept = {name: data for name, data in contents("out").items() if not Path(name).match(".kardia-*.tmp")}
        found = {name: data for name, data in kept.items() if name != "run.json"}
        cleans = [contents(version) for version in versions or ["clean"]]
        for name, data in found.items():
            self.assertTrue(any(clean[name] == data for clean in cleans), name)
        self.assertTrue(
            any(
                all(clean[name] == data for name, data in found.items() if not name.startswith("subjects/"))
                for clean in cleans
            )
        )
        if Path("out/run.json").exists() and self.stored("out/run.json")["complete"]:
            self.assertIn(kept, cleans)
        self.run_study()
        self.assert_same_files("clean", "out")

    def test_a_kill_at_any_point(self):
        self.write("ibi/s3.txt", lines(heart(99)))
        self.run_study("--set", "dfa.order=2", out="old")
        self.write("ibi/s3.txt", lines(heart(3)))
        generator = random.Random(8)
        killed = 0
        for attempt in range(40):
            shutil.rmtree("out", ignore_errors=True)
            if attempt % 2:
                shutil.copytree("old", "out")
            job = self.start()
            time.sleep(generator.uniform(0, self.seconds) if attempt else 0)
            job.kill()
            killed += job.wait() == -signal.SIGKILL
            self.assert_whole_and_resumable("clean", "old")
        self.assertGreater(killed, 0)

    def test_signals_keep_finished_subjects(self):
        slow = ["--set", "dfa.confidence.replicates=100000", "--jobs", "1"]
        for number in (signal.SIGINT, signal.SIGTERM):
            shutil.rmtree("out", ignore_errors=True)
            job = self.start(*slow)
            while not Path("out/subjects/s0/result.json").exists() and job.poll() is None:
                time.sleep(0.01)
            job.send_signal(number)
            self.assertEqual(job.wait(), -number)
            self.assertFalse(self.stored("out/run.json")["complete"])
            self.assertEqual(list(Path("out").rglob("*.tmp")), [])
            self.assertIn("0 subject(s) computed, 1 up to date", self.run_study(*slow, "--shard", "1/12").stderr)

    def test_a_signal_leaves_no_scratch_file(self):
        os.mkdir("scratch")
        job = self.start("--set", "dfa.confidence.replicates=100000", "--jobs", "1", scratch="scratch")
        while not os.listdir("scratch") and job.poll() is None:  # the workbook's, which lasts as long as the run
            time.sleep(0.01)
        job.terminate()
        self.assertEqual(job.wait(), -signal.SIGTERM)
        self.assertEqual(os.listdir("scratch"), [])

    def test_a_limit_on_file_size(self):
        for size in (100, 5000, 20_000, 60_000, 400_000):
            shutil.rmtree("out", ignore_errors=True)
            self.refused(
                "run",
                "protocol.json",
                "-o",
                "out",
                says="cannot write",
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
            )
            self.assert_whole_and_resumable()

    def test_a_full_disk(self):
        os.mkdir("disk")
        private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
        if self.call(*private, "mount -t tmpfs none disk", status=None).returncode != 0:
            self.skipTest("this system lets no process mount a small disk of its own")
        for size in ("100k", "700k", "1500k"):
            shutil.rmtree("out", ignore_errors=True)
            done = self.call(
                *private,
                f"mount -t tmpfs -o size={size} none disk; "
                "kardia-cli run protocol.json -o disk/out; s=$?; cp -r disk/out out; exit $s",
                status=1,
            )
            self.assertRegex(done.stderr, "disk/out/.*No space left")
            self.assert_whole_and_resumable()

    def test_a_read_only_folder(self):
        program = shutil.copy(CLI, ".")
        os.chmod(".", 0o755)
        os.mkdir("out", 0o555)
        done = self.call(
            program, "run", "protocol.json", "-o", "out", status=1, user=65534 if os.geteuid() == 0 else None
        )  # root may write anywhere
        self.assertRegex(done.stderr, "out/.*Permission denied")
        os.chmod("out", 0o755)
        self.assert_whole_and_resumable()
