"""results.xlsx, through an independent reader."""
import openpyxl
from openpyxl.utils.escape import unescape

from support import EVERYTHING, Case

SHEETS = {
    "General": "quality",
    "PCR": "pcr",
    "Grand Average PCR": "grand_average/pcr",
    "HRV": "measures",
    "Grand Average HRV": "grand_average/measures",
    "Statistics": "statistics",
}
TEXT = {
    "subject",
    "file",
    "format",
    "unit",
    "status",
    "note",
    "analysis",
    "condition",
    "measure",
    "name",
    "test",
    "term",
    "statistic",
}


class Workbook(Case):
    def test_each_sheet_equals_its_table(self):
        self.study(["007", "s2", "s3", "-4"], **EVERYTHING)
        self.run_study()
        book = openpyxl.load_workbook("out/results.xlsx")
        self.assertEqual(book.sheetnames, list(SHEETS))
        for sheet, name in SHEETS.items():
            header, *cells = book[sheet].values
            self.assertEqual(
                [dict(zip(header, row)) for row in cells],
                [
                    {key: (text if key in TEXT else float(text)) if text else None for key, text in row.items()}
                    for row in self.table(f"out/{name}.csv")
                ],
            )

    def test_users_text_is_no_formula_and_reads_back(self):
        names = ["=1+1", "<r>x</r>"]
        self.study(
            ["=A1", "@b", "c"], output={"workbook": True}, epochs=[{"name": names[0], "end": 99}, {"name": names[1]}]
        )
        self.run_study()
        sheet = openpyxl.load_workbook("out/results.xlsx")["HRV"]
        self.assertEqual({cell.data_type for row in sheet["A:B"] for cell in row}, {"s"})
        self.assertEqual({unescape(cell.value) for cell in sheet["B"][1:]}, set(names))
        self.assertEqual({row["subject"] for row in self.table("out/measures.csv")}, {"'=A1", "'@b", "c"})
        self.cli("compare", self.write("expected.csv", "subject,n_intervals\n=A1,400\n"), "out/quality.csv")
        self.write(
            "tests.json",
            {"statistics": [{"name": "d", "test": "describe", "measure": "sdnn", "where": {"condition": "=1+1"}}]},
        )
        self.assertIn(",n,3,", self.cli("stats", "out/measures.csv", "tests.json").stdout)
