import copy
import pickle

import numpy as np
import pytest

import bootlab as bl
from bootlab._base import stored


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_copy_keeps_one_of_our_functions(duplicate):
    assert duplicate(bl.plans.Parametric(bl.density.kernel)).family is bl.density.kernel


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_result_answers_alike_after_any_protocol(protocol):
    r = bl.bootstrap(bl.datasets.freight(), np.mean, B=999, rng=1)
    expected = r.ci("studentized")
    assert pickle.loads(pickle.dumps(r, protocol)).ci("studentized") == expected
    assert pickle.loads(pickle.dumps(expected, protocol)).mc_error == expected.mc_error


def test_what_is_only_cached_is_not_stored():
    r = bl.bootstrap(bl.datasets.freight(), np.mean, B=999, rng=1)
    size = len(pickle.dumps(r))
    r.ci("studentized")
    assert len(pickle.dumps(r)) < size + 100  # the 999 standard errors would take 8,000 bytes


def test_a_pickle_from_a_later_release_says_so(monkeypatch):
    saved = pickle.dumps(bl.plans.Balanced())
    monkeypatch.delitem(stored._CLASSES, "Balanced")
    with pytest.raises(ValueError, match="later bootlab"):
        pickle.loads(saved)


def test_no_two_stored_classes_share_a_name():
    def family(cls):
        return {cls}.union(*map(family, cls.__subclasses__()))

    names = [c.__name__ for c in family(stored.Stored) if c.__module__.startswith("bootlab.")]
    assert len(names) == len(set(names))
