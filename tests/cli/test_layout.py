"""The sources keep to the layout that docs/architecture.md shows."""
import re
import unittest

from support import ROOT

LIBRARY = ROOT / "src/kardia"


def layout():
    """The rows of folders, from the top, as the page gives them."""
    block = re.search(r"^```text\n(.*?)^```", (ROOT / "docs/architecture.md").read_text("utf-8"), re.M | re.S)[1]
    return [re.findall(r"(\w+)/", line) for line in block.splitlines()]


def upward_includes(folder, text):
    allowed = []
    for row in reversed(layout()):
        allowed += row[: row.index(folder) + 1] if folder in row else row
        if folder in row:
            break
    included = re.findall(r'^\s*#\s*include\s*(?:"|<(?=kardia/))([^">]*)', text, re.M)
    return [name for name in included if ".." in name or not re.match(f"kardia/({'|'.join(allowed)})/", name)]


def folders(path):
    return {entry.name for entry in path.iterdir() if entry.is_dir()}


class Layout(unittest.TestCase):
    def test_no_include_runs_up_the_layout(self):
        for path in LIBRARY.rglob("*.?pp"):
            self.assertEqual(upward_includes(path.relative_to(LIBRARY).parts[0], path.read_text("utf-8")), [], path)

    def test_the_check_notices_each_way_up(self):
        for line in ('"kardia/protocol/a.hpp"', '"kardia/dfa/a.hpp"', "<kardia/study/a.hpp>", '"../store/a.hpp"'):
            self.assertEqual(len(upward_includes("hrv", f"#include {line}")), 1, line)
        self.assertEqual(upward_includes("dfa", '#include "kardia/hrv/a.hpp"\n#include <vector>'), [])

    def test_the_page_and_the_unit_tests_have_the_folders_of_the_library(self):
        self.assertEqual({folder for row in layout() for folder in row}, folders(LIBRARY) | {"apps"})
        self.assertEqual(folders(ROOT / "tests/unit") - folders(LIBRARY), set())

    def test_each_header_opens_with_its_purpose(self):
        for folder in ("src", "apps", "tests"):
            for path in (ROOT / folder).rglob("*.hpp"):
                self.assertRegex(path.read_text("utf-8"), r"\A// \S", path)
