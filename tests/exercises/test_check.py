"""How a check treats whatever a student hands it."""

import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bootlab.exercises import check, summary
from bootlab.exercises._answer import Answer
from bootlab.exercises._judge import judge
from bootlab.exercises._mistakes import Mistake, Wrong
from bootlab.exercises._targets import exactly

FUNCTION, NUMBERS = "bootstrap/one-resample", "bootstrap/pairs"
SHARE = 0.635285  # of the income in Engel's data, spent on food


@pytest.fixture(autouse=True)
def outside_nbgrader(monkeypatch):
    monkeypatch.delenv("NBGRADER_EXECUTION", raising=False)


def right(x, rng):
    return rng.choice(x, len(x))


def only_a_docstring(x, rng):
    """Return one resample."""


def only_pass(x, rng):
    pass


def only_dots(x, rng):
    return ...


def nbgrader_stub(x, rng):
    raise NotImplementedError


@pytest.mark.parametrize("answer", [..., only_a_docstring, only_pass, only_dots, nbgrader_stub])
def test_placeholders_are_not_answers(answer, capsys):
    assert check(FUNCTION, answer) is None
    assert capsys.readouterr().out == "Not answered yet.\n"


def test_half_an_answer_is_told_what_is_missing():
    assert str(judge(NUMBERS, [SHARE, ...])) == "Not answered yet. Still to do: `se_share`."


@pytest.mark.parametrize(
    ("answer", "mistake"),
    [
        (np.ones(5), "not a function"),
        (lambda x: x, "your function raised an error"),
        (lambda x, rng: x[99], "your function raised an error"),
        (lambda x, rng: sys.exit(), "your function raised an error"),
        (lambda x, rng: print(right(x, rng)), "your function returns nothing"),
        (lambda x, rng: x * np.nan, "NaN or an infinite value"),
        (lambda x, rng: "a resample", "not a number"),
        (lambda x, rng: iter(x), "not a number"),
        (lambda x, rng: [x, x[1:]], "pieces that are not joined"),
        (lambda x, rng: [right(x, rng)], "the wrong resample size"),
        (lambda x, rng: x.fill(0) or x, "your function changes its input"),
        (lambda x, rng: x, "the same resample every time"),
    ],
)
def test_broken_functions_get_a_diagnosis(answer, mistake):
    assert judge(FUNCTION, [answer]).mistake == mistake


@pytest.mark.parametrize(
    ("answer", "mistake"),
    [
        (None, "not a number"),
        (str(SHARE), "not a number"),
        (SHARE + 1j, "not a number"),
        (10**400, "not a number"),
        (np.mean, "not a number"),
        (np.nan, "NaN or an infinite value"),
        (np.inf, "NaN or an infinite value"),
        ([], "the wrong shape"),
        ([SHARE, SHARE], "the wrong shape"),
        (100 * SHARE, "a percentage in place of a proportion"),
        (round(SHARE, 2), "a rounded answer"),
        (0.7, "too high"),
        (0.6, "too low"),
    ],
)
def test_broken_values_get_a_diagnosis(answer, mistake):
    verdict = judge(NUMBERS, [answer, 0.009])
    assert verdict.mistake == mistake
    assert verdict.detail.startswith("`share` ")


@pytest.mark.parametrize("form", [float, np.float32, np.array, np.atleast_1d, lambda v: [v]])
def test_a_right_number_is_right_in_any_container(form):
    assert judge(NUMBERS, [form(SHARE), form(0.009)]).state == "right"


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.recursive(st.none() | st.floats() | st.integers() | st.text(), st.lists, max_leaves=5))
def test_no_value_crashes_a_check_or_passes_as_a_resample(value):
    assert judge(FUNCTION, [lambda x, rng: value]).state in ("wrong", "blank")
    assert judge(NUMBERS, [value, value]).state == "wrong"


def test_a_miss_does_not_give_the_answer_away():
    assert "0.63" not in str(judge(NUMBERS, [0.7, 0.009]))


def test_the_ends_of_an_interval_may_come_from_any_iterable_but_not_reversed():
    class Ends:
        def __iter__(self):
            return iter((1, 2))

    Answer(Ends(), "ends").expect(exactly([1, 2]), hint="")
    with pytest.raises(Wrong, match="wrong order"):
        Answer((2, 1), "ends").expect(exactly([1, 2]), hint="")


def test_only_what_a_check_saw_is_stated_as_a_fact():
    near = judge(NUMBERS, [100 * SHARE, 0.009])
    assert str(near).startswith("Not yet: perhaps a percentage")
    assert "Column 0 is income" in near.hint  # the advice for any other cause
    assert str(judge(FUNCTION, [lambda x, rng: rng.permutation(x)])).startswith("Not yet: sampling")


@settings(derandomize=True, deadline=None)
@given(st.floats(1e-6, 1e6), st.sampled_from([-1, 1]), st.integers(3, 8))
def test_an_exact_answer_may_be_rounded_to_three_figures_but_not_be_off(size, sign, figures):
    Answer(float(f"{sign * size:.{figures}g}"), "x").expect(exactly(sign * size), hint="")
    with pytest.raises(Wrong):
        Answer(float(f"{1.02 * size:.{figures}g}"), "x").expect(exactly(size), hint="")


def test_a_choice_ignores_case_and_names_each_wrong_option():
    others = {"rows": Mistake("rows ignore the groups", "Look again.")}
    Answer(" Cluster.", "plan").choose("clusters", others)
    with pytest.raises(Wrong, match="rows ignore"):
        Answer("rows", "plan").choose("clusters", others)
    with pytest.raises(Wrong, match="not one of the choices"):
        Answer(3, "plan").choose("clusters", others)


def test_a_right_function_may_print_warn_and_use_its_own_generator(capsys):
    own = np.random.default_rng(5)

    def chatty(x, rng):
        print("drawing")
        print("drawing", file=sys.stderr)
        warnings.warn("careful", stacklevel=1)
        return right(x, own)

    check(FUNCTION, chatty)
    out, err = capsys.readouterr()
    assert out.startswith("Correct.")
    assert "drawing" not in out
    assert not err


def test_a_student_can_interrupt_a_check():
    def interrupted(x, rng):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check(FUNCTION, interrupted)


def test_a_students_error_message_stays_text():
    def failing(x, rng):
        raise ValueError("<b>bold</b> \x1b[31m")

    verdict = judge(FUNCTION, [failing])
    assert "ValueError: <b>bold</b>" in str(verdict)
    assert "\x1b" not in str(verdict)
    assert "&lt;b&gt;bold" in verdict._repr_html_()


@pytest.mark.parametrize("stage", ["autograde", "validate"])
def test_under_nbgrader_only_a_right_answer_does_not_raise(stage, monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", stage)
    check(FUNCTION, right)
    with pytest.raises(AssertionError, match="Not answered yet"):
        check(FUNCTION, ...)
    with pytest.raises(AssertionError, match="without replacement"):
        check(FUNCTION, lambda x, rng: rng.permutation(x))


def test_a_bad_call_names_the_remedy():
    with pytest.raises(ValueError, match="Use one of bootstrap/one-resample"):
        check("bootstrap/one", right)
    with pytest.raises(ValueError, match=r"Use one of .*bootstrap/\.\.\."):
        check("one-resample", right)
    with pytest.raises(TypeError, match="id comes first"):
        check(right)
    with pytest.raises(TypeError, match="share, se_share"):
        check(NUMBERS, SHARE)


def test_the_book_quotes_what_a_check_really_says(capsys):
    page = (Path(__file__).parents[2] / "book" / "exercises.md").read_text(encoding="utf-8")
    exec(page.split("```python")[1].split("```")[0], {})
    quoted = [line[2:].replace("**", "") for line in page.splitlines() if line.startswith("> ")]
    assert capsys.readouterr().out.splitlines() == quoted


def test_the_summary_follows_the_latest_run_of_each_check(capsys, monkeypatch):
    monkeypatch.setattr("bootlab.exercises._latest", {})
    for answer, state, earned in [(right, "done", 2), (lambda x, rng: x, "not right yet", 0)]:
        check(FUNCTION, answer)
        capsys.readouterr()
        summary({FUNCTION: 2, NUMBERS: 3})
        assert capsys.readouterr().out.splitlines() == [
            f"one-resample  {state}",
            "pairs         check not run",
            f"The checks give {earned} of their 5 marks.",
        ]
