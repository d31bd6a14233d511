"""What each release gave, every later version must give. See tests/fixtures/compatibility/README.md.

The comparison is written here, so that a fault in the program's own `compare` cannot hide one in its results.
"""
import collections
import csv
import io
import json
import math
import re
import unittest
from fnmatch import fnmatchcase
from pathlib import PurePosixPath
from typing import NamedTuple

import openpyxl

from record_compatibility import files_in, help_pages, printed, read_cases, run_case
from support import CLI, FIXTURES

RELEASES = sorted(path.parent for path in (FIXTURES / "compatibility").glob("*/commands.txt"))
TOLERANCE = 1e-8
# Wording, what names the build, and what the report draws from.
UNPROMISED = {
    "note",
    "notes",
    "errors",
    "warnings",
    "onset_unit",
    "program_version",
    "format_version",
    "recipe",
    "views",
}
# A table's keys are the columns before the first of these.
FIRST_VALUES = {"value", "n", "file"}
GROWING_LISTS = {"files", "subject_files"}
NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d+)?")


class Difference(NamedTuple):
    where: dict  # what the `rows` of a correction are matched against
    what: str


def is_number(value):
    return type(value) in (int, float)


def same(stored, found):
    if is_number(stored) and is_number(found):
        return math.isclose(stored, found, rel_tol=TOLERANCE)
    return type(stored) is type(found) and stored == found


def as_text(cell):
    return "" if cell is None else f"{cell:.10g}" if is_number(cell) else str(cell)


def csv_table(data):
    header, *rows = list(csv.reader(io.StringIO(data.decode(), newline=""))) or [[]]
    return header, [[float(cell) if NUMBER.fullmatch(cell) else cell for cell in row] for row in rows]


def records_table(records):
    header = list(records[0]) if records else []
    return header, [[record[name] for name in header] for record in records]


def key_columns(header, rows):
    for count, name in enumerate(header):
        if name in FIRST_VALUES:
            return header[:count]
    # A wide table has no fixed names.
    return next(header[:n] for n in range(1, len(header) + 1) if len({tuple(row[:n]) for row in rows}) == len(rows))


def table_differences(stored, found):
    (header, rows), (found_header, found_rows) = stored, found
    kept = [name for name in header if name in found_header]
    for name in header:
        if name not in kept:
            yield Difference({"column": name}, "the column is missing")
    if [name for name in found_header if name in header] != kept:
        yield Difference({}, f"the columns' order is now {found_header}")
    keys = key_columns(header, rows)
    if not set(keys) <= set(kept):
        return
    by_key = collections.defaultdict(list)
    for cells in found_rows:
        row = dict(zip(found_header, cells))
        by_key[tuple(row[name] for name in keys)].append(row)
    for cells in rows:
        row = dict(zip(header, cells))
        key = tuple(row[name] for name in keys)
        where = dict(zip(keys, map(as_text, key)))
        # A computed key, such as a frequency, may differ in its last digit too.
        matches = by_key.get(key) or [match for near in by_key if all(map(same, key, near)) for match in by_key[near]]
        if len(matches) != 1:
            yield Difference(where, "the row is repeated" if matches else "the row is missing")
            continue
        for name in kept:
            if name not in UNPROMISED and not same(row[name], matches[0][name]):
                yield Difference({**where, "column": name}, f"{row[name]!r} is now {matches[0][name]!r}")


def json_differences(stored, found, path=()):
    key = {"key": ".".join(path)}
    if isinstance(stored, dict) and isinstance(found, dict):
        if {"columns", "rows"} <= stored.keys() & found.keys():
            for where, what in table_differences(*((table["columns"], table["rows"]) for table in (stored, found))):
                yield Difference({**key, **where}, what)
            return
        for name, value in stored.items():
            if name not in found:
                yield Difference({"key": ".".join((*path, name))}, "the key is missing")
            elif name not in UNPROMISED:
                yield from json_differences(value, found[name], (*path, name))
    elif isinstance(stored, list) and isinstance(found, list) and path and path[-1] in GROWING_LISTS:
        yield from (Difference(key, f"{item!r} is missing") for item in stored if item not in found)
    elif isinstance(stored, list) and isinstance(found, list) and len(stored) == len(found):
        for index, pair in enumerate(zip(stored, found)):
            yield from json_differences(*pair, (*path, str(index)))
    elif not same(stored, found):
        yield Difference(key, f"{stored!r:.200} is now {found!r:.200}")


def sheets(data):
    """In the shape that the JSON files give their tables."""
    book = openpyxl.load_workbook(io.BytesIO(data))
    grids = {sheet.title: list(sheet.values) for sheet in book}
    return {title: {"columns": list(grid[0]), "rows": grid[1:]} for title, grid in grids.items()}


def file_differences(name, stored, found):
    path = PurePosixPath(name)
    if found is None:
        return [Difference({}, "the file is missing")]
    if path.suffix == ".csv":
        return table_differences(csv_table(stored), csv_table(found))
    if path.suffix == ".xlsx":
        return json_differences(sheets(stored), sheets(found))
    if path.suffix == ".txt":
        return json_differences(csv_table(b"\n" + stored)[1], csv_table(b"\n" + found)[1])
    # A protocol from `init` is a draft with comments. The cases hold it to what it gives when it is run.
    if path.suffix == ".json" and path.name != "protocol.json":
        stored, found = json.loads(stored), json.loads(found)
        if isinstance(stored, list) and isinstance(found, list):
            return table_differences(records_table(stored), records_table(found))
        return json_differences(stored, found)
    return [] if found else [Difference({}, "the file is empty")]


def matches(patterns, text):
    return any(fnmatchcase(text, pattern) for pattern in ([patterns] if isinstance(patterns, str) else patterns))


def covers(correction, case, table, where):
    return (
        matches(correction["case"], case)
        and matches(correction["table"], table)
        and all(name in where and matches(patterns, where[name]) for name, patterns in correction["rows"].items())
    )


def complaints(differences, corrections):
    """Of (case, table, Difference): those that no correction covers, and the corrections that cover none."""
    for correction in corrections:
        if correction.keys() != {"case", "table", "rows", "why"} or not all(correction.values()):
            return [f"a correction needs case, table, rows and why, none of them empty: {correction}"]
    return [
        f"the correction matches no differing row: {correction}"
        for correction in corrections
        if not any(covers(correction, case, table, where) for case, table, (where, _) in differences)
    ] + [
        f"[{case}] {table} {json.dumps(where)}: {what}"
        for case, table, (where, what) in differences
        if not any(covers(correction, case, table, where) for correction in corrections)
    ]


def schema_terms(schema, path=""):
    """Each key as `a.b`, and each choice as `a.b=c`. Lists leave no mark, and `*` is a name of the user's."""
    terms = {f"{path}={choice}" for choice in [*schema.get("enum", []), schema.get("const")] if isinstance(choice, str)}
    children = dict(schema.get("properties", {}))
    if isinstance(schema.get("additionalProperties"), dict):
        children["*"] = schema["additionalProperties"]
    for name, child in children.items():
        key = f"{path}.{name}".lstrip(".")
        terms |= {key} | schema_terms(child, key)
    for part in [*schema.get("anyOf", []), *schema.get("oneOf", []), schema.get("items")]:
        if isinstance(part, dict):
            terms |= schema_terms(part, path)
    return terms


def setting_terms(value, path=""):
    """The same for what a protocol says."""
    if isinstance(value, dict):
        return {path}.union(*(setting_terms(child, f"{path}.{name}".lstrip(".")) for name, child in value.items()))
    if isinstance(value, list):
        return {path}.union(*(setting_terms(item, path) for item in value))
    return {path, f"{path}={value}"}


def settings_used(release, arguments):
    terms = set()
    for before, word in zip(arguments, arguments[1:]):
        if before == "--set":
            key, text = word.split("=", 1)
            value = json.loads(text) if text.startswith(("{", "[")) else text
            for name in reversed(key.split(".")):
                value = {name: value}
            terms |= setting_terms(value)
        elif word.endswith(".json") and (release / "inputs" / word).is_file():
            text = (release / "inputs" / word).read_text("utf-8")
            terms |= setting_terms(json.loads(re.sub(r"^//.*", "", text, flags=re.M)))
    return terms


def help_terms(page):
    """The options and the choices that a help page lists."""
    options = re.findall(r"^ +(?:(-\w), ?)?(--[\w-]+)", page, re.M)
    choices = re.findall(r"One of: ([^.]*)\.", " ".join(page.split()))
    return {word for words in [*options, *(text.split(", ") for text in choices)] for word in words if word}


def stored_help(release):
    return {path.stem: path.read_text("utf-8") for path in (release / "help").glob("*.txt")}


def stored_json(release, name):
    return json.loads((release / name).read_bytes())


class Releases(unittest.TestCase):
    maxDiff = None

    def test_the_results_are_still_given(self):
        self.assertTrue(RELEASES)
        for release in RELEASES:
            problems, differences = [], []
            for case, commands in read_cases(release).items():
                found, surprises = run_case(CLI, release, commands)
                problems += [f"[{case}] {surprise}" for surprise in surprises]
                stored = files_in(release / "outputs" / case)
                self.assertTrue(stored, f"{release.name} has no outputs of [{case}]")
                for name, data in sorted(stored.items()):
                    try:
                        differences += [(case, name, each) for each in file_differences(name, data, found.get(name))]
                    except (ValueError, KeyError) as error:
                        problems.append(f"[{case}] {name} cannot be read: {error!r}")
            problems += complaints(differences, stored_json(release, "corrections.json"))
            with self.subTest(release.name):
                self.assertFalse(bool(problems), "\n".join([f"{len(problems)} break(s):", *problems[:60]]))

    def test_the_keys_and_choices_are_still_in_the_schema(self):
        now = schema_terms(json.loads(printed(CLI, "schema")))
        for release in RELEASES:
            self.assertEqual(schema_terms(stored_json(release, "schema.json")) - now, set(), release.name)

    def test_the_options_are_still_in_the_help(self):
        now = help_pages(CLI)
        for release in RELEASES:
            for command, page in stored_help(release).items():
                self.assertEqual(help_terms(page) - help_terms(now.get(command, "")), set(), (release.name, command))


class Coverage(unittest.TestCase):
    """Only commands that succeed count, so whatever they use is known to be accepted. Earlier releases' count too."""

    def calls(self, release):
        cases = [(one, case) for one in RELEASES[: RELEASES.index(release) + 1] for case in read_cases(one).values()]
        return [(one, command.arguments) for one, case in cases for command in case if command.status == 0]

    def test_every_key_and_choice_is_used(self):
        for release in RELEASES:
            used = set().union(*(settings_used(one, call) for one, call in self.calls(release)))
            terms = schema_terms(stored_json(release, "schema.json"))
            self.assertLessEqual({"dfa.ranges.*.per_decade", "statistics.test=rm_anova"}, terms)
            unused = {term for term in terms if not any(fnmatchcase(each, term) for each in used)}
            self.assertEqual(unused, set(), release.name)

    def test_every_command_and_option_is_used(self):
        for release in RELEASES:
            pages, calls = stored_help(release), [call for _, call in self.calls(release)]
            del pages["kardia-cli"]
            self.assertLessEqual({"-o", "--shard"}, help_terms(pages["run"]))
            common = set.intersection(*map(help_terms, pages.values()))
            self.assertEqual(common - {"-h"} - {word for call in calls for word in call}, set(), release.name)
            for command, page in pages.items():
                used = {word for call in calls if call[0] == command for word in call}
                self.assertEqual({command, *help_terms(page)} - common - used, set(), f"{release.name} {command}")


class Comparison(unittest.TestCase):
    """The comparison itself must notice each kind of break."""

    TABLE = "subject,box,value,unit,note\na,4,1.5,ms,\na,5,,ms,too few\n"

    def differences(self, found, stored=TABLE, name="t.csv"):
        return list(file_differences(name, stored.encode(), found.encode()))

    def test_additions_wording_and_last_bits_pass(self):
        found = "subject,box,new,value,unit,note\nb,4,x,9,ms,\na,5,x,,ms,short\na,4.000000001,x,1.500000001,ms,\n"
        self.assertEqual(self.differences(found), [])
        self.assertEqual(self.differences('{"files":[2,1],"b":0}', '{"files":[1]}', "t.json"), [])
        self.assertEqual(self.differences('[{"k":0,"value":2},{"k":1,"value":3}]', '[{"k":1,"value":3}]', "t.json"), [])

    def test_changes_to_a_table_fail(self):
        for old, new, says in [
            ("1.5", "1.5000001", "is now"),
            ("1.5", "", "is now"),
            ("5,,", "5,0,", "is now"),
            ("1.5,ms", "1.5,s", "is now"),
            ("a,4,1.5,ms,\n", "", "row is missing"),
            ("a,4,1.5,ms,\n", "a,4,1.5,ms,\na,4,2,ms,\n", "row is repeated"),
            ("note", "remark", "column is missing"),
            ("box", "size", "column is missing"),
            ("unit,note", "note,unit", "order"),
            (self.TABLE, "", "column is missing"),
        ]:
            with self.subTest(old=old, new=new):
                self.assertIn(says, self.differences(self.TABLE.replace(old, new))[0].what)

    def test_changes_to_other_files_fail(self):
        stored = '{"a":[1,2],"ok":true,"t":{"columns":["box","value"],"rows":[[4,null]]}}'
        for old, new in [
            ("1,2", "1,3"),
            ("1,2", "1"),
            ("true", "1"),
            ('"ok"', '"fine"'),
            ("null", "0"),
            ("[4,", "[5,"),
        ]:
            self.assertEqual(len(self.differences(stored.replace(old, new), stored, "t.json")), 1, new)
        self.assertTrue(self.differences('[{"k":1,"value":2}]', '[{"k":1,"value":3}]', "t.json"))
        self.assertTrue(self.differences("801\n790\n", "800\n790\n", "t.txt"))
        self.assertTrue(list(file_differences("report.html", b"", None)))

    def test_a_correction_covers_its_rows_and_must_be_needed(self):
        correction = {"case": "c", "table": "*.csv", "rows": {"box": ["4", "6"]}, "why": "It was wrong."}

        def left(found, **changes):
            differences = [("c", "t.csv", each) for each in self.differences(found)]
            return "\n".join(complaints(differences, [{**correction, **changes}]))

        corrected = self.TABLE.replace("1.5", "2")
        self.assertEqual(left(corrected), "")
        self.assertIn('"box": "5"', left(corrected.replace("5,,", "5,1,")))
        self.assertIn("matches no differing row", left(self.TABLE))
        self.assertIn("is now", left(corrected, case="other"))
        self.assertIn("none of them empty", left(corrected, why=""))
