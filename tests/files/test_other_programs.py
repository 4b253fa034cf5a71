"""Files in the style of survey tools, statistics packages and gradebooks. All are imitations."""

import gzip
import io
import pickle
import zipfile

import numpy as np
import pytest

from bootlab._files import read

pytestmark = pytest.mark.filterwarnings("error")

SCORES = "name,score\nAnn,70\nBo,80\nCy,93\n"


def numbers(content, *args, **options):
    raw = content if isinstance(content, bytes) else content.encode()
    return read(io.BytesIO(raw), *args, **options).tolist()


@pytest.mark.parametrize(
    ("text", "column", "expected"),
    [
        (",0\n0,12\n1,15\n2,11\n3,19\n", None, [12, 15, 11, 19]),
        (",0\n2024-01-01,15\n2024-01-02,25\n2024-01-03,7\n", None, [15, 25, 7]),
        ("     x\n0   12\n1   15\n2  110", None, [12, 15, 110]),
        ("x <- c(12, 15, 11)", None, [12, 15, 11]),
        ("x <- c(12, 15,\n       11, 19)", None, [12, 15, 11, 19]),
        ("[1] 12 15 11\n[4] 19", None, [12, 15, 11, 19]),
        ("array([1.5, 2.5, 3.5])", None, [1.5, 2.5, 3.5]),
        ("Out[3]: array([12, 15], dtype=int32)", None, [12, 15]),
        ("x = [12; 15; 11];", None, [12, 15, 11]),
        ("[[1, 2], [3, 4]]", 1, [2, 4]),
        ("weights\n12,15,11,19", None, [12, 15, 11, 19]),
        ("people\n1,234,567\n2,345,678", None, [1234567, 2345678]),
        ('"When","Hours","Days"\n"10:15","7.5","1;3"\n"10:16","6","1;2;3"', "Hours", [7.5, 6]),
        ("When,Hours,Days\n10:15,7.5,1;3\n10:16,6,1;2;3", "Hours", [7.5, 6]),
        ("# x,y\n1.0e+00,2.5e+00\n3.0e+00,4.5e+00\n", "x", [1, 3]),
        ("# x,y\n1.0e+00,2.5e+00\n3.0e+00,4.5e+00\n", "# x", [1, 3]),
        ("GNP\tEmployed\n1947\t234.2\t60.3\n1948\t259.4\t61.1", "GNP", [234.2, 259.4]),
        ("month,price index\nMay,101\nJune,104", None, [101, 104]),
        ("Ann,1994\nBo,1887\nCy,2001", None, [1994, 1887, 2001]),
    ],
)
def test_read_with_no_question(text, column, expected):
    assert numbers(text, column) == expected


@pytest.mark.parametrize(
    ("text", "column", "message", "options", "expected"),
    [
        ("0\n12\n15\n11\n19\n", None, "names or data", {"header": 1}, [12, 15, 11, 19]),
        ("0,1,2\n12,30,1\n15,31,4\n11,35,7", 1, "names or data", {"header": 1}, [30, 31, 35]),
        (",1,2\na,12,30\nb,15,31", 1, "names or data", {"header": 1}, [12, 15]),
        ("a,2019,2020\nA,1990,2400", 2, "names or data", {"header": 1}, [2400]),
        ("site,0\na,12\nb,15", None, "names or data", {"header": 1}, [12, 15]),
        ("land,2020\nA,1500\nB,2400", None, "names or data", {"header": 1}, [1500, 2400]),
        ('a,x,y\nA,1.200,"55,5"\nB,950,"41,2"', "x", "commas", {"decimal": ","}, [1200, 950]),
        ("[1,5; 2,5]", None, "one number or", {"delimiter": "none"}, [1.5, 2.5]),
        ("x\n120,150,110", None, "one number or", {"delimiter": "comma"}, [120, 150, 110]),
        ("Q1,Q2\nAge?,Who?\nQID1,QID2\n21,A", "Q1", r"skip=\[2, 3\]", {"skip": [2, 3]}, [21]),
    ],
)
def test_two_readings_get_a_question(text, column, message, options, expected):
    with pytest.raises(ValueError, match=message):
        numbers(text, column)
    assert numbers(text, column, **options) == expected


def zipped(name):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, SCORES)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "column", "message"),
    [
        ("id,weight\n1,70 kg\n2,81 kg\n3,64 kg", None, "'id'.*number the rows.*'70 kg'"),
        ("year,rain\n2001,<5\n2002,70mm\n2003,64mm", None, "number the rows.*'<5'"),
        ("StudentID,grade\n1043,A\n2210,B", None, "number the rows"),
        ("When,Score\n3/5/2024 10:15:02,7 / 10\n3/5/2024 10:15:09,9 / 10", "Score", "'7 / 10'"),
        ("weights: 12, 15", None, "words or brackets"),
        ("12, 15 and 11", None, "words or brackets"),
        ("x = [1, 2, 3]\ny = [4, 5, 6]", None, "words or brackets"),
        (repr(np.arange(2000)), None, "printout left out"),
        (gzip.compress(SCORES.encode()), None, "compressed"),
        (zipped("scores.csv"), None, "ZIP archive"),
        (zipped("word/document.xml"), None, "Word document"),
        (pickle.dumps([1.5, 2.5], 4), None, "pickle"),
        (b"$FL2@(#) SPSS DATA FILE", None, "SPSS"),
        (b"<stata_dta><header>", None, "Stata"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), None, "password"),
        ("<html><table><tr><td>1</td>", None, "HTML"),
        ('[{"x": 1, "y": 2}, {"x": 3, "y": 4}]', None, "JSON"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_refusal_names_the_true_cause(content, column, message):
    with pytest.raises(ValueError, match=message):
        numbers(content, column)


@pytest.mark.parametrize(
    ("text", "options", "message", "expected"),
    [
        ("age,weight\n23,70 kg\n31,81 kg", {}, "'age' was read.*'70 kg'", [23, 31]),
        ("pupil,grade\n1,A\n2,C\n3,B", {}, "number the rows", [1, 2, 3]),
        ("dose,10,20\na,1.5,2.5\nb,3.5,4.5", {"column": 1}, "could be column", [10, 1.5, 3.5]),
        ("land,1850\nA,15\nB,18", {}, "could be column", [1850, 15, 18]),
        (f"{SCORES}Mean Girls,65", {}, "Line 5.*suggests a summary", [70, 80, 93, 65]),
        ("g,x\nAll,5.1\na,4\nb,9", {}, "Line 2.*suggests a summary", [5.1, 4, 9]),
        ("town,rent\nA,1.200\nB,950", {}, "read as a decimal point", [1.2, 950]),
        ("x\n70.5\n80.1\n93.3\n81.3", {}, "Line 5.*others' mean", [70.5, 80.1, 93.3, 81.3]),
        ("geo\\TIME_PERIOD\t2020 \nAT\t7.5 p\nBE\t6 ", {"column": "2020"}, "flags", [7.5, 6]),
    ],
)
def test_a_likely_reading_comes_with_a_warning(text, options, message, expected):
    with pytest.warns(Warning, match=message):
        assert numbers(text, **options) == expected


@pytest.mark.parametrize(
    "foot",
    [
        "All,80.2",
        "Class average,81",
        "Overall average,81.00",
        "Mean (n = 3),81",
        "Schnitt,81",
        "Overall score,81",
        ",81",
        "\nResult,243",
        "Mean,81\nStandard deviation,11.5\nMin,70\nMax,93\nCount,3",
        "Min,70\nMax,93\nMean,81",
        "N,3\nSkewness,0.39",
        "Highest mark,93",
    ],
)
def test_summary_rows(foot):
    with pytest.raises(ValueError, match=r"Line [56].*totals='omit'"):
        numbers(SCORES + foot)
    with pytest.warns(Warning, match="of totals"):
        assert numbers(SCORES + foot, totals="omit") == [70, 80, 93]


@pytest.mark.parametrize(
    "text",
    [
        "name,x\nClass average,81\nAnn,70\nBo,80\nCy,93",
        "name,x\nAnn,70\nBo,80\nA average,75\nCy,93\nDi,60\nB average,76.5",
        ",name,x\n0,Ann,70\n1,Bo,80\n2,Cy,93\n3,Mean,81",
        "id,x\n1,70\n2,80\n3,93\nSpread (SD),9.4",
    ],
)
def test_summary_rows_in_other_places(text):
    with pytest.warns(Warning, match="of totals"):
        assert set(numbers(text, "x", totals="omit")) - {60} == {70, 80, 93}


@pytest.mark.parametrize("label", ["Max", "Min", "Sum Yi", "Below average", ""])
def test_names_are_not_summaries(label):
    assert numbers(f"{SCORES}{label},65") == [70, 80, 93, 65]
    with pytest.warns(Warning, match="1 row of totals"):
        assert numbers(f"{SCORES}{label},65\nMean,77", totals="omit") == [70, 80, 93, 65]


def test_an_unknown_row_below_the_totals_is_pointed_out():
    with pytest.warns(Warning) as caught:
        assert numbers(SCORES + "Mean,81\nSpread,23", totals="omit") == [70, 80, 93, 23]
    assert "Line 6 ('Spread', '23') was read as data" in str(caught[-1].message)


@pytest.mark.parametrize("mark", ["..", "#NULL!", ".a", ".z", ":", ": c", " "])
def test_other_programs_marks_for_a_missing_value(mark):
    with pytest.warns(Warning, match="Left out 1 of 3"):
        assert numbers(f"land,x\nA,75.5\nB,{mark}\nC,62", "x", nan_policy="omit") == [75.5, 62]


@pytest.mark.parametrize(
    ("code", "rest"),
    [
        (-99, [26.69, 28.17, 30.67]),
        (-999, [20_000, 90_000, 35_000]),
        (-9999, [-30, 12, 45]),
        (-999.9, [0, 14.2, 3.5]),
        (999, [18, 70, 44]),
        (99, [1, 5, 3]),
        (9, [1, 5, 3, 4] * 6),
        (-1, [18, 70, 44] * 7),
    ],
)
def test_a_code_that_stands_far_from_the_rest(code, rest):
    text = "\n".join(map(str, ["x", code, *rest]))
    with pytest.warns(Warning, match=f"missing={code} if so"):
        assert numbers(text) == [code, *rest]
    assert numbers(text, missing=[]) == [code, *rest]
    with pytest.raises(ValueError, match=r"missing in 1 of.*line 2.*nan_policy"):
        numbers(text, missing=code)
    with pytest.warns(Warning, match="Left out 1 of"):
        assert numbers(text, missing=code, nan_policy="omit") == rest


@pytest.mark.parametrize("values", [[60, 65, 99, 70], [999, 450, 1200], [-99, -40, 55], [9, 2, 1]])
def test_a_plain_value_that_looks_like_a_code(values):
    assert numbers("\n".join(map(str, ["x", *values]))) == values


def test_codes_are_matched_by_value_and_may_be_words_or_labels():
    text = "g;x\na;refused\na;-999,0\nNA;2\n-9;3\na;4,5\nb;6"
    with pytest.warns(Warning, match="Left out 4 of 6"):
        groups = read(
            io.StringIO(text), "x", by="g", missing=["-999", -9, "refused", "NA"], nan_policy="omit"
        )
    assert {label: x.tolist() for label, x in groups.items()} == {"a": [4.5], "b": [6]}
    with pytest.warns(Warning, match="'NA' was read as a group.*missing='NA'"):
        assert list(read(io.StringIO("sex,x\nF,165\nNA,170"), by="sex")) == ["F", "NA"]
    with pytest.raises(TypeError, match="missing takes"):
        numbers(SCORES, missing=True)
