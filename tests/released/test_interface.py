"""Every released name, parameter, flag and JSON key is still there. Additions are welcome."""

import importlib
import json
import re
from operator import attrgetter

import pytest

from tests.released.asking import agrees, command, parameters, stored

INTERFACE, COMMANDS = stored("interface"), stored("commands")
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")


def accepts_the_same_calls(now, then):
    old_names = [p["name"] for p in then]
    kept = [p for p in now if p["name"] in old_names]
    added = [p for p in now if p["name"] not in old_names]
    positional = [p for p in then if p["kind"] in POSITIONAL]
    return (
        kept == then
        and now[: len(positional)] == positional
        and all(p["default"] is not None or p["kind"].startswith("VAR") for p in added)
    )


@pytest.mark.parametrize("module_name", INTERFACE)
def test_names_and_parameters(module_name):
    module = importlib.import_module(module_name)
    for name, then in INTERFACE[module_name].items():
        assert name.split(".")[0] in module.__all__
        thing = attrgetter(name)(module)
        if then is not None:
            assert accepts_the_same_calls(parameters(thing), then), f"{name} took {then}"


@pytest.mark.parametrize(
    ("now", "accepted"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a, b=1, new=0, *, newer=0, c=2: 0, True),
        (lambda a, new=0, b=1, *, c=2: 0, False),
        (lambda a, b=1, *, c=2, new: 0, False),
        (lambda a, b=1, *, c=3: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda x, b=1, *, c=2: 0, False),
        (lambda a, b=1: 0, False),
    ],
)
def test_only_optional_additions_are_accepted(now, accepted):
    then = parameters(lambda a, b=1, *, c=2: 0)
    assert accepts_the_same_calls(parameters(now), then) == accepted


def test_flags():
    assert set(COMMANDS["flags"]) <= set(re.findall(r"[\w-]+", command(["--help"])))


def test_the_entry_point_that_installed_scripts_import(capsys):
    from bootlab import datasets
    from bootlab._cli import main

    assert main([str(datasets.path("freight")), "--column", "tons", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["B"] == 9999


@pytest.mark.parametrize("line", COMMANDS["reports"])
def test_json_reports(line):
    now, then = json.loads(command(line.split())), COMMANDS["reports"][line]
    assert agrees(now, then), f"{then} became {now}"


def test_json_findings():
    report = json.loads(command(["hormone.csv", "--column", "hormone", "--seed", "7", "--json"]))
    assert report["findings"]
    assert all(agrees(finding, COMMANDS["finding"]) for finding in report["findings"])
