"""Text files: each gives the clean file's numbers, or says what is in doubt."""

import codecs
import csv
import io
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bootlab._files import grid, read

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "month,tons\nApril,1372.25\nMay,306.5\nJune,-530\n"
TONS = [1372.25, 306.5, -530]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def numbers(content, *args, **options):
    raw = content if isinstance(content, bytes) else content.encode()
    return read(io.BytesIO(raw), *args, **options).tolist()


SAME_NUMBERS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "two marks": codecs.BOM_UTF8 + CLEAN.encode("utf-8-sig"),
    "code page": CLEAN.replace("May", "März").encode("cp1252"),
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")},
    **{repr(mark): CLEAN.replace(",", mark) for mark in (";", "\t", "|", " ", "   ", " , ")},
    "decimal commas": SEMICOLONS,
    "thousands points": SEMICOLONS.replace("1372", "1.372"),
    "thousands spaces": SEMICOLONS.replace("1372", "1\xa0372").encode("cp1252"),
    "thousands commas": CLEAN.replace("1372.25", '"1,372.25"'),
    "thousands apostrophes": CLEAN.replace("1372", "1'372"),
    "quoted decimal commas": 'month,tons\nApril,"1372,25"\nMay,"306,5"\nJune,-530',
    "true minus": CLEAN.replace("-", "\N{MINUS SIGN}"),
    "full-width": CLEAN.translate({ord(c): ord(c) + 0xFEE0 for c in "0123456789.-"}),
    "exponent": CLEAN.replace("306.5", "3.065E+02"),
    "dollars": 'month,tons\nApril,"$1,372.25"\nMay,$ 306.50\nJune,-$530',
    "euros": "month;tons\nApril;1.372,25 €\nMay;306,50 €\nJune;-530 €".encode("cp1252"),
    "title": "Freight in 1994\n\n" + CLEAN,
    "padded title": "Freight,\n,\n" + CLEAN,
    "title like a column": "Tons\n" + CLEAN,
    "titles with commas": "Freight, Toronto\nApril, 1994\n" + SEMICOLONS,
    "comments": "# Depot 4, 1994\n# by road\n" + CLEAN,
    "sep line": "sep=;\n" + SEMICOLONS,
    "code fence": f"```csv\n{CLEAN}```",
    "Markdown": "| month | tons |\n|---|--:|\n| A | 1372.25 |\n| M | 306.5 |\n| J | -530 |",
    "empty rows": CLEAN.replace("May", "\n  \n,\nMay") + ",\n\n",
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "letter case": CLEAN.replace("tons", " TONS "),
    "line break in a cell": CLEAN.replace("May", '"May,\nlate"'),
    "semicolons in cells": CLEAN.replace("May", "a;b").replace("June", "c;d"),
    "remarks left off": CLEAN.replace("tons", "tons,remark").replace("306.5", "306.5,late"),
    "write.csv": '"","tons"\n"1",1372.25\n"2",306.5\n"7",-530',
    "write.csv2": '"";"tons"\n"1";1372,25\n"2";306,5\n"3";-530',
    "write.table": '"month" "tons"\n"1" "mid April" 1372.25\n"2" "May" 306.5\n"3" "June" -530',
    "write.table, commas": '"tons"\n"1",1372.25\n"2",306.5\n"3",-530',
    "write.table, unquoted": "tons\n1\t1372.25\n2\t306.5\n3\t-530",
    "pandas": pd.DataFrame({"tons": TONS}).to_csv(),
    "pandas twice": "Unnamed: 0,tons\n0,1372.25\n1,306.5\n2,-530",
    "one column": "tons\n1372.25\n306.5\n-530",
    "one column, title": "Freight, Toronto\n\ntons\n1372.25\n306.5\n-530",
    "one column, padded title": 'Freight\n""\ntons\n1372.25\n306.5\n-530',
    "one column, decimal commas": "tons\n1372,25\n306,5\n-530,0",
    "one column, thousands": "tons\n1,372.25\n306.5\n-530",
    "one column, quoted": 'tons\n"1372,25"\n"306,5"\n-530',
}


@pytest.mark.parametrize("column", ["Tons", None])
@pytest.mark.parametrize("kind", SAME_NUMBERS)
def test_same_numbers_as_the_clean_file(kind, column):
    assert numbers(SAME_NUMBERS[kind], column) == TONS


@pytest.mark.parametrize(
    "text",
    [
        "1372.25\n306.5\n-530",
        "1372,25\n306,5\n-530",
        "April,1372.25\nMay,306.5\nJune,-530",
        "1372.25, 306.5, -530",
        "1372.25 306.5 -530",
        "1372,25; 306,5; -530",
        "[1372.25, 306.5,\n -530]",
        str(np.array(TONS)),
        "c(1372.25,306.5,-530)",
        pd.Series(TONS).to_csv(),
    ],
)
def test_no_column_names(text):
    assert numbers(text) == TONS


AMBIGUOUS = [
    ("a;x\np;1.234\nq;2.500", "line 2.*'1.234'.*decimal=", {"decimal": ","}, [1234, 2500]),
    ("a;x\np;1,234\nq;2,500", "line 2.*'1,234'.*decimal=", {"decimal": ","}, [1.234, 2.5]),
    ('a,x\np,987\nq,"2,500"', "line 3.*'2,500'.*decimal=", {"decimal": "."}, [987, 2500]),
    ("x\n987\n1.234", "line 3.*'1.234'.*decimal=", {"decimal": ","}, [987, 1234]),
    ("x\n1,234\n2,500", "line 2.*decimal=", {"decimal": "."}, [1234, 2500]),
    ("12,5\n13,25", "'12,5'.*delimiter='none'", {"delimiter": "none"}, [12.5, 13.25]),
    ("12,5\n13,25", "delimiter='comma'", {"delimiter": "comma", "column": 1}, [5, 25]),
    ("mass, kg\n72,5\n80,1", "delimiter='none'", {"delimiter": "none"}, [72.5, 80.1]),
    ("x\n1 234\n2 500", "delimiter='none'", {"delimiter": "none"}, [1234, 2500]),
    ("2023\n4.5\n6.5", "Line 1.*header=1", {"header": 1}, [4.5, 6.5]),
    ("0\n4.5\n6.5", "Line 1.*header=False", {"header": False}, [0, 4.5, 6.5]),
    ("Sales,\nland,2023\nFR,4\nDE,6", "Line 2.*header=2", {"header": 2}, [4, 6]),
    ("1,oops\n2,4.5\n3,6.5", "Line 1.*header=", {"header": 1, "column": 0}, [2, 3]),
    ("x\noops\n4\n6", "Line 2 .'oops'.*skip=2", {"skip": 2}, [4, 6]),
    ("a,x\n(id),(kg)\np,4\nq,6", "Line 2.*skip=2", {"skip": [2]}, [4, 6]),
    ("a,x\np,4\nq,6\nSource: us", "Line 4.*skip=4", {"skip": 4}, [4, 6]),
    ("a,x\np,4\nq,6\nTotal:,10", "Line 4.*totals='omit'", {"totals": "keep"}, [4, 6, 10]),
    ("a,x\np,4\nq,6\n\nAverage,5", "Line 5.*totals=", {"skip": 5}, [4, 6]),
    ("x\n40\n61\n7.5\n108.5", "Line 5.*totals=", {"skip": 5}, [40, 61, 7.5]),
]


@pytest.mark.parametrize(("text", "message", "options", "expected"), AMBIGUOUS)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, message, options, expected):
    with pytest.raises(ValueError, match=message):
        numbers(text)
    assert numbers(text, **options) == expected


@pytest.mark.parametrize(
    ("text", "column", "expected"),
    [
        ("x;y\n1.234;0,5\n2.500;1,5", "x", [1234, 2500]),
        ("x;y\n1.234;0.5\n2.500;1.5", "x", [1.234, 2.5]),
        ("x\n1.234\n0.500", "x", [1.234, 0.5]),
        ("x\n1,234\n1,000,000", "x", [1234, 1e6]),
        ("x,y\n1.234,5\n2,6", "x", [1.234, 2]),
        ("x,y\n1,234\n2,500", "y", [234, 500]),
        ("x, y\n1, 234\n2, 500", "y", [234, 500]),
        ("x y\n1 234\n2 500", "y", [234, 500]),
        ("# x y\n1.5 2\n2.5 3", "y", [2, 3]),
        ("land,2022,2023\nFR,1,4\nDE,2,6", "2023", [4, 6]),
        ("Na,K\n1,4\n2,6", "na", [1, 2]),
        ("x,X\n1,4\n2,6", "X", [4, 6]),
        ("1.5,4\n2.5,6", "V2", [4, 6]),
        ("1994\n2001\n1987", None, [1994, 2001, 1987]),
        ("1\n0\n1\n0\n1\n1", None, [1, 0, 1, 0, 1, 1]),
        ("7", None, [7]),
        ("short\tlong\n1\t2\n" + "\t3\n" * 20, "long", [2] + [3] * 20),
        ("имя;вес\nа;4\nб;6".encode("cp1251"), "Вес", [4, 6]),  # noqa: RUF001
    ],
)
def test_the_file_settles_it(text, column, expected):
    assert numbers(text, column) == expected


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        (CLEAN.replace("306.5", "about 3"), "tons", "line 3, column 'tons', 'about 3' is not a"),
        (CLEAN.replace("1372.25", "oops"), "tons", "line 2, column 'tons', 'oops' is not a"),
        ("x\n#DIV/0!\n1\n2", None, "line 2.*#DIV/0!"),
        *((f"a;x\np;1\nq;{cell}", "x", "line 3.*not a") for cell in ("1_0", "10²", "1 2")),
        *((f"a;x\np;1\nq;{cell}", "x", "line 3.*minus sign in front") for cell in ("(5)", "5-")),
        *((f"x\n1\n{cell}", "x", "line 3.*not a finite") for cell in ("inf", "1e999")),
        *((f"a,x\n1,{cell}", "x", "date or a time") for cell in ("2024-01-31", "1.2.24", "9:30")),
        ("a;x\np;1.5\nq;2.5\nr;3,5", "x", "line 4.*decimal mark is '.'"),
        ("x\n$5\n£6", "x", "units differ"),
        ("x\n5%\n6", "x", "units differ"),
        ("x\n12 kg\n500 g", None, "Line 2"),
        ("x,y\n1,2\n3\n4,5", "x", "Line 3.*1 cell"),
        ("a,x\np,5.5\nq,1,234.5", "x", "Line 3.*3 cell"),
        ("id,x\n1,372,27\n2,306,36", "x", "Line 2.*3 cell"),
        ('a,x\n"p,1\nq,2\nr,3', "x", "Line 2.*quotation mark"),
        ("x,y\n1,2\n3,4", None, "Several columns hold numbers: 'x', 'y'"),
        ("x,y\n1,a\n3,b\n5,6", None, "Several columns"),
        ("x,x\n1,2", "x", "2 columns are called 'x'"),
        (CLEAN, "weight", "no column 'weight'.*'month', 'tons'"),
        (CLEAN, "month", "'April' is not a number, and nor is anything else"),
        (CLEAN, 2, "no column 2"),
        ("10,20\n1.5,2.5", "20", "no column '20'.*header=1"),
        ("имя;вес\nя;4".encode("cp1251"), "weight", "encoding="),
        ("a,b\np,q", None, "No column to read holds numbers"),
        ("x,y\n", "x", "no data below line 1"),
        (" \n\n", None, "empty"),
        (bytes(range(256)), None, "neither text nor"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", None, "damaged, or is not an .xls"),
    ],
)
def test_refusals_name_the_cause(text, column, message):
    with pytest.raises(ValueError, match=message):
        numbers(text, column)


@pytest.mark.parametrize(
    ("text", "options", "message", "expected"),
    [
        ("x\n1\n\n2\n\n", {}, "1 empty line.*line 3", [1, 2]),
        ("0\n1\n1\n0", {}, "Line 1.*read as data.*header=1", [0, 1, 1, 0]),
        ("x\n12%\n50 %", {}, "'12%' is 0.12", [0.12, 0.5]),
        ("x\n1.234\n2.500", {}, "read as a decimal point.*decimal=','", [1.234, 2.5]),
        ("4.5x\n1\n2", {}, "Line 1 .'4.5x'. was taken as the header", [1, 2]),
        ("p,\nq,1\nr,2", {}, "Line 1.*was taken as the header", [1, 2]),
        ("Rows,3\n\n" + CLEAN, {"column": "tons"}, "line 1 .'Rows', '3'", TONS),
        ('a,x\np,1\n",2\n",3', {"column": "x"}, "join lines 3 to 4", [1, 3]),
        ("a,x\np,4\nSubtotal,4\nq,6\nTotal,10", {"totals": "omit"}, "2 row.*line 3", [4, 6]),
    ],
)
def test_nothing_is_dropped_or_guessed_in_silence(text, options, message, expected):
    with pytest.warns(Warning, match=message):
        assert numbers(text, **options) == expected


@pytest.mark.parametrize("text", ["x,y\n1,2\n,3\n4,5", "x\n1\nNA\n4", 'x\n1\n""\n4', "x\n1\n.\n4"])
def test_missing_values_follow_nan_policy(text):
    with pytest.raises(ValueError, match=r"1 of 3 rows.*line 3, column 'x'.*nan_policy='omit'"):
        numbers(text, "x")
    with pytest.warns(Warning, match="Left out 1 of 3 rows"):
        assert numbers(text, "x", nan_policy="omit") == [1, 4]


def test_several_columns_stay_paired_and_other_columns_do_not_matter():
    with pytest.warns(Warning, match="1 of 3"):
        rows = numbers("x,y,z\n1,2,\n3,NA,oops\n5,6,7", ["y", 0], nan_policy="omit")
    assert rows == [[2, 1], [6, 5]]
    assert numbers(CLEAN, ["tons"]) == [[value] for value in TONS]


def test_groups_come_in_order_of_appearance():
    groups = read(io.StringIO("dose,x\n2,1\n1,2\nNone,3\n2 ,4"), by="Dose")
    assert [(k, v.tolist()) for k, v in groups.items()] == [
        ("2", [1, 4]),
        ("1", [2]),
        ("None", [3]),
    ]
    with pytest.raises(ValueError, match=r"missing.*line 3, column 'g'"):
        read(io.StringIO("g,x\na,1\n,2"), by="g")
    with pytest.warns(Warning, match="different groups"):
        read(io.StringIO("g,x\nmale,1\nMale,2"), by="g")


def test_a_guessed_code_page_is_reported_where_it_shows():
    raw = "town,x\nŁódź,1\n".encode("cp1250")
    with pytest.warns(Warning, match="encoding='cp1250'"):
        read(io.BytesIO(raw), by="town")
    assert list(read(io.BytesIO(raw), by="town", encoding="cp1250")) == ["Łódź"]
    mixed = "town,x\nZürich,1\n".encode() + "Zürich,2".encode("cp1252")
    with pytest.warns(Warning, match="encoding="):
        assert list(read(io.BytesIO(mixed), by="town")) == ["Zürich"]


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "données (2).CSV"
    path.write_text(CLEAN)
    with path.open() as file:
        assert read(path).tolist() == read(str(path)).tolist() == read(file).tolist() == TONS


@pytest.mark.parametrize(
    "options",
    [
        {"nan_policy": "drop"},
        {"totals": True},
        {"decimal": ";"},
        {"delimiter": ";;"},
        {"encoding": "klingon"},
        {"encoding": "utf-32"},
        {"header": 0},
        {"header": "yes"},
        {"skip": 0},
        {"sheet": "One"},
        {"column": []},
        {"column": 1.5},
    ],
)
def test_bad_options_are_named(options):
    (name,) = options
    with pytest.raises((ValueError, TypeError), match=name):
        numbers(CLEAN, **options)


@pytest.mark.parametrize("unit", ["bytes", "rows", "cells"])
def test_size_limits(monkeypatch, unit):
    monkeypatch.setitem(grid.LIMITS, unit, 3)
    with pytest.raises(ValueError, match=f"limit of 3 {unit}"):
        numbers(CLEAN)


def test_messages_carry_no_control_codes():
    with pytest.raises(ValueError, match="not a number") as caught:
        numbers("\x1b[31mx\n1\n2\n3\n\x1b[2J" + "y" * 500, 0)
    assert str(caught.value).isprintable()
    assert len(str(caught.value)) < 400


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    values=st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=8),
    label=st.text("abé ,;\t\"'", max_size=5),
    delimiter=st.sampled_from(",;\t|"),
    mark=st.sampled_from(".,"),
    grouped=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    title=st.booleans(),
)
def test_round_trip(values, label, delimiter, mark, grouped, encoding, end, quoting, title):
    swap = str.maketrans(".,", ",.") if mark == "," else {}
    file = io.StringIO()
    writer = csv.writer(file, delimiter=delimiter, lineterminator=end, quoting=quoting)
    writer.writerows([["A title"], []] * title + [["name", "value"]])
    writer.writerows([f"n{label}n", format(v, "," * grouped).translate(swap)] for v in values)
    raw = file.getvalue().encode(encoding)
    assert numbers(raw, "value", decimal=mark, totals="keep") == values
    try:
        assert numbers(raw, "value", totals="keep") == values
    except (ValueError, Warning) as doubt:
        assert "decimal=" in str(doubt)


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.text('01.,; \t\n"x#-%\0', max_size=25) | st.binary(max_size=25))
def test_anything_gives_finite_numbers_or_our_own_error(content):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            assert np.isfinite(numbers(content)).all()
        except ValueError as error:
            assert type(error).__name__ == "Doubt"
