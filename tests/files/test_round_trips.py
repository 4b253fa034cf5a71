"""What pandas, NumPy and the csv module write is read back, or met with a question that works."""

import csv
import io
import itertools
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bootlab._files import read
from bootlab._files.doubt import Doubt
from bootlab._files.numbers import any_number, is_number, parse, parse_plain

SAMPLES = {
    "integers": [12, 15, 11, 19, 14],
    "hundreds": [120, 150, 110, 190, 175],
    "thousands": [1500, 2400, 1730, 1995, 3100],
    "counts": [1, 0, 3, 1, 0],
    "floats": [4.5, -5.25, 8.0, 1372.75, 0.125],
    "three decimals": [1.234, 2.517, 3.891, 7.002, 5.116],
    "extremes": [1e-12, 3.5e20, -2e-7, 4.0, 6.5],
}
INDEXES = {
    "plain": pd.RangeIndex(5),
    "filtered": pd.Index([3, 4, 8, 15, 16]),
    "words": pd.Index(["a", "b b", "c", "d", "e"]),
    "named": pd.Index(list("abcde"), name="site"),
    "dates": pd.date_range("2024-01-01", periods=5),
    "two levels": pd.MultiIndex.from_arrays([list("aabbc"), list("pqpqp")]),
}
STYLES = [
    {},
    {"sep": "\t"},
    {"sep": ";", "decimal": ","},
    {"sep": " "},
    {"quoting": csv.QUOTE_ALL},
    {"quoting": csv.QUOTE_NONNUMERIC, "lineterminator": "\r\n"},
    {"encoding": "utf-16", "float_format": "%.6e"},
]


def readings(raw, column, depth=3, **options):
    """Everything that a user could get by following the reader's questions and warnings."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        notes = []
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("bootlab._base.checks.warn", notes.append)
            try:
                return [read(io.BytesIO(raw), **{"column": column, **options}).tolist()], notes
            except Doubt as doubt:
                remedies = doubt.remedies if depth else []
    answers = [{**options, name: value} for name, value, _ in remedies]
    after = [readings(raw, answer.pop("column", column), depth - 1, **answer) for answer in answers]
    return [x for found, _ in after for x in found], ["asked"]


def check(raw, column, expected, *, plainly):
    """A file that names its column is read at once. No file is misread in silence."""
    found, notes = readings(raw, column)
    if plainly and notes != ["asked"]:
        assert found == [expected], repr(raw)
    elif notes == ["asked"]:
        assert expected in found or (found == [] and not plainly), repr(raw)
    else:
        assert found == [expected] or notes, repr(raw)


@pytest.mark.parametrize("index", INDEXES)
@pytest.mark.parametrize("sample", SAMPLES)
def test_a_series_as_pandas_writes_it(sample, index):
    values = SAMPLES[sample]
    for style, name, with_index, header in itertools.product(
        STYLES, ["x", None], [True, False], [True, False]
    ):
        file = io.BytesIO()
        series = pd.Series(values, INDEXES[index], name=name)
        series.to_csv(file, index=with_index, header=header, **style)
        named = bool(name and header)
        check(file.getvalue(), name if named else None, values, plainly=named)


@pytest.mark.parametrize("names", [["w", "x", "y"], [0, 1, 2], [2019, 2020, 2021]])
@pytest.mark.parametrize("sample", SAMPLES)
def test_a_frame_as_pandas_writes_it(sample, names):
    values = SAMPLES[sample]
    frame = pd.DataFrame(dict(zip(names, [[7, 3, 9, 4, 6], values, values[::-1]], strict=True)))
    for style, with_index in itertools.product(STYLES, [True, False]):
        file = io.BytesIO()
        frame.to_csv(file, index=with_index, **style)
        check(file.getvalue(), str(names[1]), values, plainly=True)
        check(file.getvalue(), 1 + with_index, values, plainly=names[1] == "x")


@pytest.mark.parametrize("engine", ["openpyxl", "odf"])
@pytest.mark.parametrize(("name", "with_index"), [("x", True), (None, True), (None, False)])
def test_a_workbook_as_pandas_writes_it(engine, name, with_index):
    for values in SAMPLES["integers"], SAMPLES["three decimals"]:
        file = io.BytesIO()
        pd.Series(values, name=name).to_excel(file, engine=engine, index=with_index)
        check(file.getvalue(), None, values, plainly=True)


@pytest.mark.parametrize("mark", ["", "NA", "NaN", "NULL", ".", "-"])
@pytest.mark.parametrize("with_index", [True, False])
def test_gaps_as_pandas_writes_them(mark, with_index):
    text = pd.Series([4.5, None, 6.25], name="x").to_csv(na_rep=mark, index=with_index)
    with pytest.warns(Warning, match="Left out 1 of 3"):
        assert read(io.StringIO(text), nan_policy="omit").tolist() == [4.5, 6.25]


@pytest.mark.parametrize("how", ["mean", "sum", "median", "max"])
def test_pandas_margins_of_unequal_groups(how):
    long = pd.DataFrame({"g": list("aaabcc"), "x": [1.5, 2, 9, 4, 7, 30]})
    text = long.pivot_table("x", "g", aggfunc=how, margins=True).to_csv()
    with pytest.warns(Warning, match="1 row of totals"):
        values = read(io.StringIO(text), totals="omit")
    assert values == pytest.approx(long.groupby("g").x.agg(how).to_numpy())


@pytest.mark.parametrize("index", ["plain", "words", "dates"])
def test_describe_under_the_data(index):
    series = pd.Series(SAMPLES["floats"], INDEXES[index], name="x")
    text = pd.concat([series, series.describe()]).to_csv()
    with pytest.warns(Warning, match="8 rows of totals"):
        assert read(io.StringIO(text), "x", totals="omit").tolist() == SAMPLES["floats"]


@pytest.mark.parametrize("sample", SAMPLES)
def test_as_numpy_writes_it(sample):
    values = SAMPLES[sample]
    for delimiter, fmt, comments, header in itertools.product(
        [" ", ",", "\t", ", "], ["%.18e", "%g", "%14.6g"], ["# ", "#", ""], [True, False]
    ):
        options = {"fmt": fmt, "delimiter": delimiter, "comments": comments}
        one, two = io.BytesIO(), io.BytesIO()
        np.savetxt(one, values, header="x" * header, **options)
        np.savetxt(two, np.c_[values, values[::-1]], header=f"x{delimiter}y" * header, **options)
        for file in one, two:
            check(file.getvalue(), "x" if header else 0, values, plainly=header)


@pytest.mark.parametrize("dialect", csv.list_dialects())
@pytest.mark.parametrize("sample", SAMPLES)
def test_as_the_csv_module_writes_it(sample, dialect):
    values = SAMPLES[sample]
    labels = ["1;3", 'say "4"', "two\nlines", "Smith, J", "7 | 8"]
    for quoting in csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC:
        for rows, column in (
            ([["note", "x"], *zip(labels, values, strict=True)], "x"),
            ([["x"], *([value] for value in values)], "x"),
            ([values], None),
            ([["x"], values], None),
        ):
            file = io.StringIO(newline="")
            csv.writer(file, dialect, quoting=quoting).writerows(rows)
            check(file.getvalue().encode(), column, values, plainly=True)


@pytest.mark.parametrize("sample", SAMPLES)
def test_as_python_prints_it(sample):
    values = SAMPLES[sample] * 9  # long enough to wrap
    array = np.array(values)
    for text in (
        *map(str, [values, tuple(values), array, list(array)]),
        *map(repr, [array, array[:, None], pd.array(values).to_numpy()]),
        f"weights = np.array({values})",
        f"x = {values};",
    ):
        found, _ = readings(text.encode(), None)
        assert found == [values], text


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.text("019.,eE+-na _$%'\n", max_size=7), st.sampled_from(".,"))
def test_the_quick_paths_agree_with_the_slow_ones(cell, mark):
    quick = parse_plain([cell], mark)
    if quick is not None and not np.isnan(quick[0]):
        assert parse(cell, mark) == (quick[0], "")
    assert any_number(["word", cell]) == any(map(is_number, cell.split("\n")))
