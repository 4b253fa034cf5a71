"""Workbooks: sheets, stored numbers, formulas and damage."""

import datetime
import io
import subprocess
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt
from odf import opendocument, table, text

from bootlab._files import grid, read

pytestmark = pytest.mark.filterwarnings("error")

ROWS = [["month", "tons"], ["April", 1.234], ["May", 306], ["June", 1e-20]]
TONS = [1.234, 306, 1e-20]


def workbook(*edits, **sheets):
    """A workbook of the given sheets, with (old, new) replacements made in its XML."""
    book, saved, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            part = source.read(name).replace(b"<v/>", b"<v />").replace(b"<v></v>", b"<v />")
            for old, new in edits:
                part = part.replace(old, new)
            target.writestr(name, part)
    return io.BytesIO(edited.getvalue())


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        [["Freight"], [], *ROWS[:2], [], *ROWS[2:]],
        [[], *([None, None, *row] for row in ROWS)],
        [*ROWS[:2], ["May", " 306,0 ", None, "typed as text"], ROWS[3]],
        ROWS[1:],
    ],
)
def test_same_numbers_as_the_clean_sheet(rows):
    assert read(workbook(Data=rows)).tolist() == TONS


def test_a_wrongly_declared_size_drops_no_row():
    assert read(workbook((b'ref="A1:B4"', b'ref="A1:B2"'), Data=ROWS)).tolist() == TONS


def test_several_sheets():
    sheets = {"First": ROWS, "Second": [["x"], [5], [6]]}
    with pytest.raises(ValueError, match=r"'First', 'Second'.*sheet="):
        read(workbook(**sheets))
    with pytest.raises(ValueError, match="no sheet 'Third'"):
        read(workbook(**sheets), sheet="Third")
    assert read(workbook(**sheets), sheet="second").tolist() == [5, 6]
    assert read(workbook(**sheets), "X").tolist() == [5, 6]
    assert read(workbook(About=[["Freight by road"]], Data=ROWS)).tolist() == TONS


def test_numbers_as_names_and_labels():
    groups = read(workbook(Data=[["diet", 2023], [1, 4.5], [2, 5.5]]), "2023", by="diet")
    assert {label: x.tolist() for label, x in groups.items()} == {"1": [4.5], "2": [5.5]}


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (datetime.date(2024, 1, 31), "line 5, column 'tons'.*a date"),
        (True, "line 5.*'True' is not a number"),
        ("#DIV/0!", "line 5.*not a number"),
        ("=B2*2", "line 5.*'=B2.2'.*no stored result"),
        (None, "missing.*line 5"),
    ],
)
def test_cells_that_are_not_numbers(cell, message):
    with pytest.raises(ValueError, match=message):
        read(workbook(Data=[*ROWS, ["July", cell]]), "tons")


def test_formulas_give_their_stored_results():
    rows = [*ROWS, ["July", "=B3*2"]]
    assert read(workbook((b"<v />", b"<v>612</v>"), Data=rows)).tolist() == [*TONS, 612]
    with pytest.raises(ValueError, match="no stored result"):
        read(workbook((b"<v />", b"<v>0</v>"), Data=rows))


def test_an_unlabelled_average_is_not_data():
    rows = [*ROWS, [None, "=AVERAGE(B2:B4)"]]
    with pytest.raises(ValueError, match=r"Line 5.*totals='omit'"):
        read(workbook((b"<v />", b"<v>102.411</v>"), Data=rows))


@pytest.mark.parametrize(
    "formula",
    [
        "=ROUND(AVERAGE(B2:B4),2)",
        "=STDEV(B2:B4)/SQRT(3)",
        "=SUBTOTAL(109,Table1[tons])",
        "=(B2+B3+B4)/3",
        '=IFERROR(_xlfn.STDEV.S($B$2:$B$4),"")',
        "=SUM(A2:C4)",
        '=COUNTIF(B:B,">0")',
    ],
)
def test_any_formula_over_its_own_column_is_a_summary(formula):
    def file():
        rows = [*ROWS, ["July", formula], ["August", "=B5*1.96"]]
        return workbook((b"<v />", b"<v>7.5</v>"), Data=rows)

    with pytest.raises(ValueError, match=r"Line 5.*totals='omit'"):
        read(file())
    with pytest.warns(Warning, match="2 rows of totals"):
        assert read(file(), totals="omit").tolist() == TONS


@pytest.mark.parametrize(
    "formula",
    [
        "=B4+1",
        "=SUM(C5:F5)",
        "=C5/SUM(C2:C9)",
        "=AVERAGE(Other!B2:B4)",
        "=LOG10(C5)",
        "=VLOOKUP(A5,Prices[],2)",
        "=T[[#This Row],[x]]/SUM(T[x])",
        '=LEN("B2:B4")',
    ],
)
def test_other_formulas_are_data(formula):
    file = workbook((b"<v />", b"<v>7.5</v>"), Data=[*ROWS, ["July", formula]])
    assert read(file).tolist() == [*TONS, 7.5]


def xls(**sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                dated = isinstance(value, datetime.date)
                sheet.write(i, j, value, xlwt.easyxf(num_format_str="YYYY-MM-DD" * dated or "0.0"))
    book.save(file)
    return io.BytesIO(file.getvalue())


def ods(**sheets):
    file = io.BytesIO()
    with pd.ExcelWriter(file, engine="odf") as writer:
        for title, rows in sheets.items():
            frame = pd.DataFrame(rows, dtype=object)
            frame.to_excel(writer, sheet_name=title, header=False, index=False)
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize("saved", [xls, ods])
def test_xls_and_ods(saved):
    assert read(saved(About=[["Freight by road"]], Data=ROWS)).tolist() == TONS
    with pytest.raises(ValueError, match=r"'First', 'Second'.*sheet="):
        read(saved(First=ROWS, Second=ROWS))
    groups = read(saved(Data=[["diet", 2023], [1, 4.5], [2, 5.5]]), "2023", by="diet")
    assert {label: x.tolist() for label, x in groups.items()} == {"1": [4.5], "2": [5.5]}
    for cell, message in (datetime.date(2024, 1, 31), "a date"), (None, ""), (True, "not a number"):
        with pytest.raises(ValueError, match=f"line 7, column 'tons'.*{message}"):
            read(saved(Data=[[None, None], [None, None], *ROWS, ["July", cell]]), "tons")
    with pytest.raises(ValueError, match="damaged"):
        read(io.BytesIO(saved(Data=ROWS).getvalue()[:900]))


@pytest.mark.parametrize("saved", [xls, ods])
def test_xls_and_ods_have_limits_and_name_what_they_need(saved, monkeypatch):
    monkeypatch.setitem(grid.LIMITS, "cells", 3)
    with pytest.raises(ValueError, match="limit of 3 cells"):
        read(saved(Data=ROWS))
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(ValueError, match="needs the package python-calamine"):
        read(saved(Data=ROWS))


def test_formulas_in_ods():
    def file(formula, shown="7.5"):
        book, saved = opendocument.load(ods(Data=[*ROWS, ["July", 7.5]])), io.BytesIO()
        last = book.getElementsByType(table.TableRow)[-1]
        last.removeChild(last.lastChild)
        stored = {"valuetype": "float", "value": 7.5} if shown == "7.5" else {}
        last.addElement(cell := table.TableCell(formula=formula, **stored))
        cell.addElement(text.P(text=shown))
        book.save(saved)
        return io.BytesIO(saved.getvalue())

    with pytest.raises(ValueError, match=r"Line 5.*totals='omit'"):
        read(file("of:=STDEV([.B2:.B4])/SQRT(3)"))
    with pytest.raises(ValueError, match=r"line 5.*'#DIV/0!' is not a number"):
        read(file("of:=1/0", "#DIV/0!"))
    for formula in "of:=[.B4]+1", "of:=SUM([$Other.B2:.B4])":
        assert read(file(formula)).tolist() == [*TONS, 7.5]


def test_a_damaged_workbook():
    for file in workbook((b"</row>", b""), Data=ROWS), io.BytesIO(b"PK\3\4 and no more"):
        with pytest.raises(ValueError, match="damaged"):
            read(file)


@pytest.mark.parametrize("unit", ["rows", "cells"])
def test_size_limits(monkeypatch, unit):
    monkeypatch.setitem(grid.LIMITS, unit, 3)
    with pytest.raises(ValueError, match=f"limit of 3 {unit}"):
        read(workbook(Data=ROWS))


def test_the_unpacked_size_counts(monkeypatch):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 10_000)
    monkeypatch.setitem(grid.LIMITS, "bytes", 5000)
    with pytest.raises(ValueError, match="once unpacked, is past the limit of 5,000 bytes"):
        read(io.BytesIO(file.getvalue()))


def test_libraries_are_loaded_only_on_use():
    code = "import sys, bootlab._files; sys.exit(bool(%r & sys.modules.keys()))"
    code %= ({"openpyxl", "python_calamine", "pandas"},)
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
