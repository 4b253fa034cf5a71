"""The command line gives what the library gives, and answers a mistake with one line."""

import json
import os
import re
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from PIL import Image

import bootlab as bl
from bootlab import plans as p
from bootlab._cli import analysis as _analysis
from bootlab._cli import command as _cli
from tests.data import table


def strict(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def test_the_summary_and_its_seed_repeat_the_run(run):
    command = "freight.csv --column TONS --statistic median"
    status, out, err = run(command)
    assert (status, err) == (0, "")
    assert re.search(rf"Estimate +{np.median(bl.datasets.freight()):.1f}\n", out)
    for part in "Standard error", "Bias", "95% expanded interval", "because", "only 12 rows":
        assert part in out
    seed = re.search(r"seed (\d+)", out)[1]
    assert run(f"{command} --seed {seed}")[1] == out


def test_the_mean_agrees_with_its_closed_form(run):
    report, x = strict(run("freight.csv --json --seed 1")[1]), bl.datasets.freight()
    assert report["estimate"] == pytest.approx(x.mean())
    assert report["se"] == pytest.approx(x.std() / np.sqrt(12), rel=4 / np.sqrt(2 * 9999))


FREIGHT, ENGEL, CHICKS = bl.datasets.freight(), bl.datasets.engel(), bl.datasets.chicks()
WEIGHT = "chicks.csv --column weight"
SAME_AS_THE_LIBRARY = [
    ("freight.csv --statistic sd --plan balanced", FREIGHT, bl.statistics.sd, p.Balanced()),
    ("freight.csv --statistic variance", FREIGHT, bl.statistics.variance, p.Empirical()),
    ("freight.csv --statistic quantile:.9", FREIGHT, bl.statistics.quantile(0.9), p.Empirical()),
    ("freight.csv --statistic max --plan m-out-of-n::1", FREIGHT, np.max, p.MOutOfN(rate=1)),
    ("freight.csv --statistic min --plan subsample:5", FREIGHT, np.min, p.Subsample(5)),
    ("freight.csv --plan bayesian", FREIGHT, np.mean, p.Bayesian()),
    ("freight.csv --plan parametric:lognormal", FREIGHT, np.mean, p.Parametric("lognormal")),
    ("freight.csv --plan smoothed:2.5:box:true", FREIGHT, np.mean, p.Smoothed(2.5, "box", True)),
    ("freight.csv --plan step", FREIGHT, np.mean, p.Step()),
    ("freight.csv --plan imputed:3", FREIGHT, np.mean, p.Imputed(3)),
    ("freight.csv --plan block:3:moving", FREIGHT, np.mean, p.Block(3, "moving")),
    (f"{WEIGHT} --plan cluster:Chick", CHICKS[:, 3], np.mean, p.Cluster(CHICKS[:, 0])),
    (f"{WEIGHT} --plan stratified:diet", CHICKS[:, 3], np.mean, p.Stratified(CHICKS[:, 1])),
    ("engel.csv --statistic slope --plan wild", ENGEL, bl.statistics.slope, p.Wild()),
    ("engel.csv --statistic slope --plan residual", ENGEL, bl.statistics.slope, p.Residual()),
    ("engel.csv --statistic correlation", ENGEL, bl.statistics.correlation, p.Empirical()),
    (
        "engel.csv --statistic slope --column foodexp --column income",
        *(ENGEL[:, ::-1], bl.statistics.slope, p.Empirical()),
    ),
    (
        "impact.csv --statistic extreme-spread --plan simdat:3",
        *(bl.datasets.impact(), bl.statistics.extreme_spread, p.SimDat(3)),
    ),
    ("engel.csv --statistic ratio", ENGEL, bl.statistics.ratio, p.Empirical()),
    (
        "aml.csv --statistic auc --column relapsed --column weeks",
        *(table("aml")[["cens", "time"]].to_numpy(), bl.statistics.auc, p.Empirical()),
    ),
    ("mouse.csv --by group", bl.datasets.mouse(), bl.statistics.mean_difference, p.Empirical()),
    (
        "mouse.csv --by group --compare control treatment --statistic median",
        *(bl.datasets.mouse()[::-1], bl.statistics.difference(np.median), p.Empirical()),
    ),
]


@pytest.mark.parametrize(("command", "data", "statistic", "plan"), SAME_AS_THE_LIBRARY)
def test_same_result_as_the_library(run, command, data, statistic, plan):
    report = strict(run(f"{command} -B 199 --seed 7 --level 0.9 --interval normal --json")[1])
    r = bl.bootstrap(data, statistic, plan=plan, B=199, rng=7)
    ends = [report["interval"][end] for end in ("low", "high")]
    assert [report["estimate"], report["se"], report["bias"], *ends] == pytest.approx(
        [r.estimate, r.se, r.bias, *r.ci("normal", level=0.9)]
    )
    assert [f["code"] for f in report["findings"]] == [f.code for f in r.diagnose(level=0.9)]


def test_every_plan_has_a_name():
    assert {plan.__name__ for plan in _analysis.PLANS.values()} == {*p.__all__} - {
        "Plan",
        "RowPlan",
    }


def test_advice_is_given_in_flags_that_work(run):
    (finding,) = strict(run("hormone.csv --column hormone --json --seed 1")[1])["findings"]
    flag = re.search(r"--plan \w+", finding["remedy"])[0]
    assert "no guarantee" in run(f"hormone.csv --column hormone --seed 1 {flag}")[1]


@pytest.mark.parametrize(
    ("text", "flag", "estimate"),
    [
        ("x\n1\nNA\n5", "--nan-policy omit", 3),
        ("a;x\np;1.000\nq;3.000", "--decimal ,", 2000),
        ("0\n4.5\n7.5", "--header none", 4),
        ("x\n1\n5\nSource: us", "--skip 4", 3),
        ("a,x\np,1\nq,5\nTotal,6", "--totals omit", 3),
        ("x,y\nHow old?,Who?\nQID1,QID2\n1,a\n5,b", "--skip 2,3", 3),
        ("1,5\n2,5", "--delimiter none", 2),
    ],
)
def test_an_error_names_the_flag_that_mends_it(run, text, flag, estimate):
    status, _, err = run("-", text)
    assert status == 2 and flag in err
    assert strict(run(f"- {flag} --json -B 99", text)[1])["estimate"] == estimate


def test_rows_left_out_are_reported_in_both_forms(run):
    text = "g,x\na,1\na,2\nb,4\nb,7\nb,\nc,9"
    _, out, err = run("- --by g --compare b a --nan-policy omit --json", text)
    report = strict(out)
    assert (report["estimate"], report["groups"], report["n"]) == (4, ["b", "a"], [2, 2])
    for words in "Left out 1 of 6 rows", "Left out 1 row in groups":
        assert words in err and words in " ".join(report["warnings"])


def test_it_shows_what_it_read(run):
    text = "Trial\n\nx,y\n1.5,20\n2,35\n4,31\n7,\n"
    command = "- --statistic slope --nan-policy omit -B 99"
    out = " ".join(run(command, text)[1].split())
    assert "Read 3 rows of column 'x': the first is 1.5 (line 4), the last 4 (line 6)." in out
    assert "Read 3 rows of column 'y': the first is 20 (line 4), the last 31 (line 6)." in out
    _, y = strict(run(f"{command} --json", text)[1])["read"]
    assert y == {"column": "y", "rows": 3, "first": 20, "first_line": 4, "last": 31, "last_line": 6}


def test_codes_for_missing_values(run):
    text = "x\n1\n-99\n5\n-999\n3"
    status, _, err = run("- -B 99", text)
    advice = re.search(r"Use (--missing .*) if so, or --missing none", err)[1]
    for flags in advice, "--missing -99,-999", "--missing -99 --missing=-999.0":
        assert strict(run(f"- {flags} --nan-policy omit --json -B 99", text)[1])["estimate"] == 3
    assert status == 0 and "may stand for" not in run("- -B 99 --missing none", text)[2]
    assert "one code or two" in run("- --missing -99,9", text)[2]


def test_an_unbounded_interval_is_still_json(run):
    report = strict(run("- --interval studentized --json --seed 1", "x\n1\n2\n4")[1])
    assert report["interval"]["low"] is None


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("", "required: FILE"),
        ("absent.csv", "'absent.csv'"),
        (".", "'.'"),
        ("freight.csv --colum tons", "unrecognized"),
        ("freight.csv --column weight", "'month', 'tons'"),
        ("engel.csv", "--column foodexp"),
        ("engel.csv --column income --column foodexp", "takes one column"),
        ("freight.csv --statistic slope", "Name two columns"),
        ("freight.csv --statistic mode", "Choose from mean"),
        ("freight.csv --statistic quantile:90", "quantile:0.9"),
        ("freight.csv --plan magic", "Choose from empirical"),
        ("freight.csv --plan cluster", "--plan cluster:COLUMN"),
        ("freight.csv --plan balanced:3", "too many settings"),
        ("freight.csv --plan block:long", "length must be a number"),
        ("freight.csv --plan wild", "--statistic slope"),
        ("freight.csv --plan block --interval bca", "no bca interval"),
        ("freight.csv --level 95", "use 0.95"),
        ("freight.csv -B many", "-B"),
        ("freight.csv -B 1000000000000", "limit"),
        ("freight.csv --seed -1", "seed"),
        ("freight.csv --header top", "line number or none"),
        ("freight.csv --skip 2-4", "such as 2,14"),
        ("freight.csv --plot freight.csv", ".png"),
        ("freight.csv --plot absent/figure.png", "absent/figure.png"),
        ("freight.csv --compare a b", "needs --by"),
        (f"{WEIGHT} --by diet", "--compare 1 2"),
        (f"{WEIGHT} --by diet --compare 1 9", "'1', '2', '3', '4'"),
        (f"{WEIGHT} --by diet --compare 1 2 --plan cluster:diet", "one cluster"),
        (f"{WEIGHT} --by diet --test permutation", "--statistic f-ratio"),
        (f"{WEIGHT} --by diet --test permutation --plan cluster:chick", "rows as independent"),
        (f"{WEIGHT} --by diet --statistic f-ratio", "--test permutation"),
        ("mouse.csv --by group --test shifted --statistic median", "only means"),
        ("mouse.csv --by group --test independence", "--test permutation"),
        ("freight.csv --test bootstrap", "needs --by"),
        ("freight.csv --test permutation --statistic sd", "centred on zero"),
        ("freight.csv --alternative less", "belongs to a test"),
        ("cd4.csv --test permutation --statistic slope", "--test independence"),
        ("cd4.csv --test independence --statistic ratio", "'correlation'"),
        ("cd4.csv --statistic auc", "labels, which come first"),
        ("aml.csv --statistic survival-median", "the times and then the events"),
    ],
)
def test_a_mistake_gets_one_line_and_status_2(run, command, words):
    status, out, err = run(command)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("bootlab: error: ") and words in err


def test_users_text_stays_text(run, tmp_path):
    name = "$ per_ kg^ $ <b>\x1b[2J"
    text = f'g,{name}\n"a\nb",1\n"a\nb",2\n\x1b[31m,4\n\x1b[31m,8'
    for options in [], ["--json"], ["--compare", "\x1b[1m", "z"], ["--\x1b[1m"]:
        _, out, err = run(["-", "--by", "g", *options], text)
        assert (out + err).replace("\n", "").isprintable()
    assert strict(run("- --by g --json", text)[1])["columns"] == [name]
    assert run(["-", "--by", "g", "--plot", str(tmp_path / "a.svg")], text)[0] == 0
    assert "$ per_ kg^ $ &lt;b&gt;" in (tmp_path / "a.svg").read_text()


def test_plot(run, tmp_path):
    assert run(["freight.csv", "--plot", str(tmp_path / "a.PNG")])[0] == 0
    pixels = np.asarray(Image.open(tmp_path / "a.PNG").convert("RGB"))
    assert (pixels == [0xE6, 0x9F, 0x00]).all(axis=2).mean() > 0.05  # the replicates' colour


def test_as_a_module_in_an_ascii_terminal():
    done = subprocess.run(
        [sys.executable, "-m", "bootlab", "-"],
        input="Größe\n1\n2\n3\n7".encode(),
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
    )
    assert done.returncode == 0 and rb"mean of Gr\xf6\xdfe" in done.stdout


def test_the_examples_in_the_help_run(run, tmp_path):
    for line in _cli.EXAMPLES.splitlines()[1:]:
        words = [str(tmp_path / w) if w.endswith(".png") else w for w in line.split()[1:]]
        assert run([*words, "-B", "999"])[::2] == (0, "")


@settings(
    max_examples=120,
    deadline=None,
    derandomize=True,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    rows=st.lists(st.tuples(*[st.sampled_from([0, 1, -2.5, 1e-9, 1e12])] * 2), max_size=7),
    statistic=st.sampled_from([*_analysis.OF_ONE_COLUMN, *_analysis.OF_TWO_COLUMNS]),
    plan=st.sampled_from([*_analysis.PLANS, "cluster:x", "stratified:x", "imputed:2"]),
    interval=st.sampled_from(_cli.INTERVALS),
)
def test_any_choice_gives_json_or_one_line(run, rows, statistic, plan, interval):
    text = "x,y\n" + "".join(f"{x},{y}\n" for x, y in rows)
    columns = "--column x " * (statistic in _analysis.OF_TWO_COLUMNS) + "--column y"
    options = f"--statistic {statistic} --plan {plan} --interval {interval} --totals keep"
    status, out, err = run(f"- {columns} {options} -B 50 --seed 1 --json", text)
    if status:
        assert (status, out, err.count("\n")) == (2, "", 1)
    else:
        assert strict(out)["n"] == [len(rows)]
