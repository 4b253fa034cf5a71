"""A slow run says, once, when it has a quick equivalent."""

import numpy as np
import pytest
from sklearn.metrics import roc_auc_score

import bootlab as bl
from bootlab._engine import hints

SCORES = np.random.default_rng(1).normal(size=1000)
LABELS = np.arange(1000) % 3 == 0


@pytest.fixture
def said(monkeypatch, capsys):
    """Return what a run says, when every run counts as slow."""
    monkeypatch.delenv("BOOTLAB_PROGRESS", raising=False)
    monkeypatch.setattr(hints, "_PATIENCE", 0)
    monkeypatch.setattr(hints, "_said", set())

    def run(data, statistic, **options):
        bl.bootstrap(data, statistic, paired=True, B=5, rng=1, **options)
        return capsys.readouterr().err

    return run


@pytest.mark.parametrize(
    ("data", "statistic", "advice"),
    [
        ((LABELS, SCORES), roc_auc_score, "statistics.auc"),
        (np.c_[SCORES, LABELS], lambda z: roc_auc_score(z[:, 1], z[:, 0]), "statistics.auc"),
        (LABELS, np.mean, "Only 2 of these 1,000 rows"),
    ],
)
def test_a_quick_equivalent_is_named_once(said, data, statistic, advice):
    assert said(data, statistic).count(advice) == 1
    assert said(data, statistic) == ""


@pytest.mark.parametrize(
    ("data", "statistic", "plan"),
    [
        ((LABELS, SCORES), bl.statistics.auc, None),
        ((LABELS, SCORES), lambda y, s: roc_auc_score(y, s, max_fpr=0.3), None),
        (SCORES, np.mean, None),
        (LABELS, lambda x: x.mean(), None),
        (LABELS, np.mean, bl.plans.Block(5)),
        (LABELS, np.mean, bl.plans.Counts()),
        (np.where(LABELS, "a", "b"), lambda x: np.mean(x == "a"), None),
    ],
)
def test_nothing_is_said_where_the_advice_would_be_wrong(said, data, statistic, plan):
    assert said(data, statistic, plan=plan) == ""


def test_a_quick_run_says_nothing(said, monkeypatch):
    monkeypatch.setattr(hints, "_PATIENCE", np.inf)
    assert said(LABELS, np.mean) == ""


def test_hints_are_silenced_with_the_progress_bar(said, monkeypatch):
    monkeypatch.setenv("BOOTLAB_PROGRESS", "0")
    assert said(LABELS, np.mean) == ""


def test_the_auc_gives_the_replicates_that_its_hint_promises():
    ours, theirs = (
        bl.bootstrap((LABELS, SCORES.round(1)), f, paired=True, B=40, rng=1).replicates
        for f in (bl.statistics.auc, roc_auc_score)
    )
    assert ours == pytest.approx(theirs, rel=1e-12)
