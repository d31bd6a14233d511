"""What the scripts install and say, on systems that are made of stub programs."""
import os
import shutil
import unittest
from pathlib import Path

from support import ROOT, Case

BASH = shutil.which("bash")
TABLE = [line.split() for line in (ROOT / "scripts/packages.txt").read_text().splitlines() if line and line[0] != "#"]

# These know every package but those in LACKING, and have installed every one but those in MISSING.
APT = {
    "dpkg-query": '[[ " $MISSING " != *" ${!#} "* ]] && echo installed',
    "apt-cache": '[[ -f $HOME/lists && " $LACKING " != *" $2 "* ]] || v="(none)"; echo "Candidate: ${v:-1}"',
    "apt-get": """case $1 in
        indextargets) [[ ! -f $HOME/lists ]] || echo Packages ;;
        update) echo update >>"$HOME/log"; : >"$HOME/lists"; exit "${UPDATE_STATUS:-0}" ;;
        install) echo "$*" >>"$HOME/log"; exit "${INSTALL_STATUS:-0}" ;;
      esac""",
}
TOOLS = {"cmake": "echo cmake version 3.25.1", "ninja": "", "c++": ""}


class Setup(Case):
    def system(self, user=0, **stubs):
        """Makes the whole PATH, so that no real package manager can be reached."""
        shutil.rmtree("bin", ignore_errors=True)
        for name, body in {"id": f"echo {user}", **stubs}.items():
            self.write(f"bin/{name}", f"#!{BASH}\n{body}\n").chmod(0o755)
        for name in ("dirname", "env", "realpath", "ls", "cat"):
            Path("bin", name).symlink_to(shutil.which(name))

    def bash(self, *arguments, status=0, **variables):
        environment = {"PATH": str(Path("bin").resolve()), "HOME": os.getcwd(), **variables}
        return self.call(BASH, *arguments, status=status, env=environment).stderr

    def shell(self, command, **options):
        return self.bash("-c", f'source "$0"; {command}', ROOT / "scripts/setup.sh", **options)

    def log(self):
        return Path("log").read_text().splitlines() if Path("log").exists() else []

    def test_each_package_is_named_for_every_system(self):
        self.assertEqual([row for row in TABLE if len(row) != 4], [])

    def test_apt_installs_only_what_is_missing(self):
        self.system(**APT)
        self.assertEqual(self.shell("need build library"), "")
        self.assertEqual(self.log(), [])
        self.shell("need build library", MISSING="cmake libmatio-dev chromium")
        self.assertEqual(self.log()[0], "update")
        self.assertRegex(self.log()[1], r"^install .*=600 cmake libmatio-dev$")

    def test_what_a_release_lacks_is_named_and_left_out(self):
        self.system(**APT)
        said = self.shell("need test", MISSING="chromium chromium-sandbox make", LACKING="chromium chromium-sandbox")
        self.assertIn("apt does not offer chromium chromium-sandbox here", said)
        self.assertRegex(self.log()[1], r"=600 make$")
        self.system(user=1000, **APT)
        self.shell("need test", MISSING="chromium", LACKING="chromium")
        self.assertEqual(len(self.log()), 2)

    def test_a_user_goes_through_sudo(self):
        self.system(user=1000, **APT)
        self.assertIn("As root, run: apt-get install cmake", self.shell("need build", MISSING="cmake", status=1))
        self.system(user=1000, sudo='echo sudo >>"$HOME/log"; "$@"', **APT)
        self.shell("need build", MISSING="cmake")
        self.assertEqual([line.split()[0] for line in self.log()], ["sudo", "update", "sudo", "install"])

    def test_when_apt_fails(self):
        self.system(**APT)
        self.assertIn("Installing cmake", self.shell("need build", MISSING="cmake", UPDATE_STATUS="100"))
        said = self.shell("need build", MISSING="cmake", INSTALL_STATUS="100", status=1)
        self.assertIn("error: apt-get could not install cmake", said)

    def test_other_systems_are_told_their_packages(self):
        lines = {"dnf": r"sudo dnf install gcc-c\+\+ .* matio-devel", "brew": r"brew install gcc .* libmatio"}
        for present in (["dnf"], ["brew"], []):
            self.system(**{name: 'echo "$*" >>"$HOME/log"' for name in present})
            said = self.shell("need build library")
            for name, line in lines.items():
                (self.assertRegex if name in present or not present else self.assertNotRegex)(said, line)
            self.assertRegex(said, "what Debian calls .*libjs-vega")
        self.assertEqual(self.log(), [])

    def test_a_missing_tool_is_named(self):
        for tool, says in {"cmake": "cmake is not", "ninja": "ninja is not", "c++": "there is no C++ compiler"}.items():
            self.system(**APT, **{name: body for name, body in TOOLS.items() if name != tool})
            self.assertIn(f"error: {says}", self.shell('configure "$HOME/build"', status=1))
        self.system(**TOOLS)
        self.assertIn("g++-99 is not installed", self.shell('configure "$HOME/build"', CXX="g++-99", status=1))
        self.system()
        self.assertIn("error: cmake is not installed", self.bash(ROOT / "scripts/demo", status=1))

    def test_the_version_of_cmake(self):
        for version, status in {"3.9.6": 1, "3.22.1": 1, "3.25.0": 0, "4.0.1": 0}.items():
            self.system(**{**TOOLS, "cmake": f"echo cmake version {version}"})
            said = self.shell('configure "$HOME/build"', status=status)
            self.assertEqual("is too old. The build needs 3.25" in said, status == 1)

    def test_on_debian_refuses_before_it_changes_anything(self):
        script = ROOT / "scripts/on-debian"
        self.system(user=1000)
        self.assertIn("usage:", self.bash(script, "13", status=1))
        self.assertIn("must be 12 or 13", self.bash(script, "11", "true", status=1))
        self.assertIn("needs root", self.bash(script, "13", "true", status=1))
        self.system()
        self.write("mine/thesis.txt", "")
        self.assertIn("neither empty nor", self.bash(script, "13", "true", KARDIA_CHROOT="mine", status=1))
        self.assertIn("outside the checkout", self.bash(script, "13", "true", KARDIA_CHROOT=f"{ROOT}/x", status=1))


@unittest.skipUnless(Path("/usr/share/nodejs/eslint").is_dir(), "there is no ESLint; scripts/lint installs it")
class ReportLinter(Case):
    def lint(self, first, second, status=1):
        for name, text in {"first": first, "second": second}.items():
            self.write(f"web/{name}.js", text)
        return self.call(ROOT / "scripts/lint-report", "web", status=status).stderr

    def test_each_module_has_its_own_scope(self):
        self.lint(
            "export const a = vega?.b ?? 1;\n", 'import { a } from "./first.js";\ndocument.title = a;\n', status=0
        )
        self.assertIn("second.js:2:1: 'a' is not defined", self.lint("export const a = 1;\n", "\na();\n"))
        self.assertIn("first.js:1:10: 'a' is defined but never used", self.lint("function a() {}\n", ""))
        self.assertIn("'a' is exported but never imported", self.lint("export function a() {}\n", ""))
        self.assertIn("'a' was used before", self.lint("a();\nconst a = () => 1;\n", ""))
        self.assertIn("'name' is not defined", self.lint("document.title = name;\n", ""))
