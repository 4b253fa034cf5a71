"""A seed gives the replicates, intervals and p-values that it gave at the release."""

import pytest

from tests.released.asking import changes, evaluate, stored

SEEDED = stored("seeded")


@pytest.mark.parametrize("recipe", SEEDED)
def test_the_numbers_are_those_of_the_release(recipe):
    assert changes(evaluate(recipe), SEEDED[recipe], recipe) == []


def test_another_seed_is_noticed():
    recipe = next(iter(SEEDED))
    assert changes(evaluate(recipe.replace("rng=7", "rng=8")), SEEDED[recipe], recipe)


def test_replicates_in_another_order_are_noticed():
    recipe = next(iter(SEEDED))
    result = evaluate(recipe)
    result.replicates[[50, 51]] = result.replicates[[51, 50]]
    assert changes(result, {"it.replicates": SEEDED[recipe]["it.replicates"]}, recipe)
