"""Workbooks: sheets, stored numbers, formulas and damage."""

import datetime
import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest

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


def test_openpyxl_is_loaded_only_on_use():
    code = "import sys, bootlab._files; sys.exit('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
