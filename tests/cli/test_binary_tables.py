"""Workbooks and MAT files, with what other programs put into them."""
import datetime
import io
import zipfile

import h5py
import numpy as np
import openpyxl
import scipy.io
import scipy.sparse

from binary_formats import cell, mat4, mat5, mat73, xlsx
from support import Case
from test_events import Events

LENGTHS = [812, 1023, 790, 805, 840, 910, 880, 860]
READING = {"intervals": 8, "mean_ms": 865}


def workbook(rows, formats=None, merged=None):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(a=rows)))
    for column, form in (formats or {}).items():
        for item in book.active[column]:
            item.number_format = form
    if merged:
        book.active.merge_cells(merged)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def patched(data, *replacements):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for before, after in replacements:
                text = text.replace(before, after)
            new.writestr(name, text)
    return out.getvalue()


class Workbooks(Events):
    def test_merged_cells(self):
        events = workbook([["code", "onset"], ["a", 10], [None, 20], ["b", 30]], merged="A2:A3")
        self.assertEqual(self.onsets(events, codes=["a"]), [10, 20])

    def test_rich_text(self):
        runs = '<r><t>sad</t></r><r><t xml:space="preserve"> </t></r><r><t>face_x000D_</t></r>'
        self.assertEqual(
            self.codes(patched(workbook([["onset", "code"], [10, "X"]]), ("<t>X</t>", runs))), ["sad face"]
        )

    def test_numbers_as_excel_shows_them(self):
        events = workbook([["onset", "code"], [10, 1.25], [20, 0.1 + 0.2]])
        self.assertEqual(self.codes(patched(events, ("1.25", "1.1000000000000001"))), ["1.1", "0.3"])
        self.assertEqual(self.codes(workbook([["onset", "code"], [10, 7]], {"B": "000"})), ["007"])
        rounded = workbook([[ms / 1000] for ms in LENGTHS], {"A": "0.0"})
        self.assert_close(self.inspect(self.write("a", rounded)), READING)

    def test_every_format_of_a_length_of_time(self):
        for form in ("[s]", "[ss].00", "[m]:ss", "[h]:mm:ss", "mm:ss.0", "m:ss"):
            with self.subTest(form):
                events = workbook([["onset", "code"], [90.5 / 86400, "a"], [1000 / 86400, "b"]], {"A": form})
                self.assertEqual(self.onsets(events), [90.5, 1000])

    def test_a_date_beside_a_clock_time(self):
        rows = [["date", "time", "code"], [datetime.date(2024, 3, 2), datetime.time(0, 10), "a"]]
        self.assertEqual(self.onsets(workbook(rows), beats={"start_time": "2024-03-01 23:50:00"}), [1200])

    def test_formulas_that_were_never_calculated(self):
        events = patched(workbook([["onset", "code"], ["=60*5", "a"]]), ("<v />", "<v>0</v>"), ("<v></v>", "<v>0</v>"))
        self.refuses("formula", events)

    def test_the_decimal_setting_is_for_text_alone(self):
        self.write("a", workbook([[ms / 1000] for ms in LENGTHS[:7]] + [["0,860"]]))
        self.assert_close(self.inspect("a", "--set", "beats.decimal=comma"), READING)


class Matlab(Case):
    def test_version_4(self):
        self.write("a.mat", mat4(rr=np.float64(LENGTHS), name="ann"))
        self.assert_close(self.inspect("a.mat"), {**READING, "format": "mat"})

    def test_what_stands_beside_the_data(self):
        thing = scipy.io.matlab.MatlabObject(np.zeros((1, 1), dtype=[("a", "f8")]), "thing")
        others = {"mask": scipy.sparse.eye(3).tocsc(), "thing": thing, "cube": np.zeros((2, 2, 2))}
        for data in (mat5(**others, rr=LENGTHS), mat5(False, all={**others, "rr": LENGTHS})):
            self.assert_close(self.inspect(self.write("a.mat", data)), READING)
        self.refused("analyze", self.write("a.mat", mat5(thing=thing)), says='"thing" cannot be read')

    def test_objects_in_version_7_3(self):
        with h5py.File(self.write("a.mat", mat73(rr=LENGTHS)), "r+") as root:
            group = root.create_group("handle")
            group.attrs.update({"MATLAB_class": np.bytes_("function_handle"), "MATLAB_object_decode": 1})
        self.assert_close(self.inspect("a.mat"), {**READING, "unused": ["handle"]})

    def test_char_matrices_in_utf8(self):
        for codes in (["é1", "b1", "ñ2"], cell("é1", "b1", "ñ2")):
            found = self.inspect(self.write("a.mat", mat5(onsets=[20.0, 60, 100], codes=codes)))
            self.assertEqual(found["codes"], ["é1", "b1", "ñ2"])

    def test_labels_beside_the_intervals(self):
        found = self.inspect(self.write("a.mat", mat5(rr=LENGTHS, labels=list("NNNVNNNN"))))
        self.assertEqual(found["normal_intervals"], 6)
