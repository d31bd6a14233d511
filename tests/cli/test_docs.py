"""The manual: its commands give what it shows, its links lead somewhere, and its references are fresh."""
import os
import re
import shutil
import sys
from pathlib import Path

from support import BUILD, ROOT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# The guides' "python3" is the one that sees the system's packages.
os.environ["PATH"] = os.pathsep.join([str(BUILD), str(Path(sys.executable).parent), os.environ["PATH"]])


class Docs(Case):
    def test_each_console_session(self):
        """In a `console` block, "$ " starts a command, and "..." stands for any output."""
        # The first use of Matplotlib builds its cache of fonts, and says so if that takes long.
        self.call(sys.executable, "-c", "import matplotlib.pyplot")
        for page in PAGES:
            session = "".join(re.findall(r"^```console\n(.*?)^```", page.read_text("utf-8"), re.M | re.S))
            for name in ("configs", "examples"):
                shutil.copytree(ROOT / name, Path(page.stem, name), ignore=shutil.ignore_patterns("data", "results"))
            Path(page.stem, "build").symlink_to(BUILD)
            for command, shown in re.findall(
                r"^\$ ((?:.*\\\n)*.*<<'EOF'\n(?:.*\n)*?EOF|(?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", session, re.M
            ):
                with self.subTest(page.name, command=command):
                    done = self.call("bash", "-c", f"exec 2>&1\n{command}", cwd=page.stem, status=None)
                    self.assertEqual(done.returncode != 0, "error: " in shown, done.stdout)
                    pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown)))
                    self.assertTrue(
                        re.fullmatch(pattern, done.stdout, re.S), f"shown:\n{shown}printed:\n{done.stdout[:2000]}"
                    )

    def test_links(self):
        for page in PAGES:
            for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
                path = page.parent / target if target else page
                self.assertTrue(path.exists(), f"{page.name}: {target}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", path.read_text("utf-8").lower(), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings])

    def test_the_generated_pages_are_fresh(self):
        self.call(BUILD / "apps/kardia-reference", "pages", ".")
        self.assertEqual(len(list(Path().glob("*.md"))), 3)
        for page in Path().glob("*.md"):
            self.assertEqual(
                page.read_bytes(),
                (ROOT / "docs" / page.name).read_bytes(),
                "run: cmake --build build --target reference",
            )
