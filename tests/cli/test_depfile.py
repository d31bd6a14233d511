"""--depfile, as Make and Ninja read it."""
import os
import time

from support import Case, heart, lines

COMMAND = "kardia-cli run protocol.json -o out --depfile out/run.d"
MAKEFILE = f"out/run.json: protocol.json\n\t{COMMAND}\n-include out/run.d\n"
# Ninja 1.12 changes its own folder at every run, so that lies apart from the subjects. Without restat, it dates an
# output by the command's start, which comes before the making of `out`.
NINJA = f"""builddir = ../log
rule run
  command = {COMMAND}
  depfile = out/run.d
  restat = 1
build out/run.json: run
"""


class Depfile(Case):
    def check(self, tool, pattern):
        self.write("protocol.json", {"subjects": {"beats": pattern}, "output": {"report": False}})
        for count, subject in enumerate(["s1", "100% s2", "s3"], 1):
            time.sleep(0.05)  # past the file system's tick
            self.write(pattern.format(subject=subject), lines(heart(count)))
            self.call(tool)
            self.assertEqual(len(self.table("out/quality.csv")), count)
            again = self.call(tool)
            self.assertNotIn("computed", again.stdout + again.stderr)

    def test_a_new_subject_is_noticed(self):
        for tool in ("make", "ninja"):
            for index, pattern in enumerate(["{subject}.txt", "HERE/data/{subject}.txt", "{subject}/rr.txt"]):
                with self.subTest(tool, pattern=pattern):
                    os.mkdir(f"{tool}{index}")
                    os.chdir(f"{tool}{index}")
                    self.write("Makefile", MAKEFILE)
                    self.write("build.ninja", NINJA)
                    self.check(tool, pattern.replace("HERE", os.getcwd()))
                    os.chdir("..")
