"""What the release pickled loads and answers, and what is pickled now outlives a moved module."""

import io
import pickle
import zipfile

import pytest

from tests.released.asking import ANY, FIXTURES, changes, evaluate, stored

PICKLED = stored("pickled")


def load(recipe):
    with zipfile.ZipFile(FIXTURES / "pickles.zip") as archive:
        return pickle.loads(archive.read(PICKLED[recipe]["file"]))


def private_modules(thing):
    """Return the private modules of bootlab that a pickle of the thing names."""
    named = set()

    class Watcher(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(module)
            return super().find_class(module, name)

    Watcher(io.BytesIO(pickle.dumps(thing))).load()
    return {module for module in named if module.startswith("bootlab.") and "._" in module}


@pytest.mark.parametrize("recipe", PICKLED)
def test_a_released_pickle_answers_as_it_did(recipe):
    assert changes(load(recipe), PICKLED[recipe]["answers"], recipe) == []


@pytest.mark.parametrize("recipe", PICKLED)
def test_a_released_pickle_survives_being_pickled_again(recipe):
    numbers = {q: answer for q, answer in PICKLED[recipe]["answers"].items() if answer != ANY}
    assert changes(pickle.loads(pickle.dumps(load(recipe))), numbers, recipe) == []


def test_a_new_pickle_names_no_private_module():
    named = {recipe: private_modules([evaluate(recipe), load(recipe)]) for recipe in PICKLED}
    assert {recipe: modules for recipe, modules in named.items() if modules} == {}
