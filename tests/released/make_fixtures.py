"""Record what the released commit does, in fixtures/. It refuses to run on any other code.

The fixtures are never made again to suit a change. To see where they came from, or to add a case::

    git worktree add ../released b1df615
    cp -r tests/released ../released/tests/
    cd ../released && python -m tests.released.make_fixtures

Then copy tests/released/fixtures back. Whatever the release refused is left out, since a refusal
may become an answer.
"""

import importlib
import inspect
import json
import pickle
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import bootlab as bl
from tests.released import asking, cases
from tests.released.asking import ANY, FIXTURES, ROOT

RELEASE = "b1df615"
SOLVED = ("01-bootstrap", "04-jackknife")

#: These are returned and never called: their constructors take private objects.
NOT_CONSTRUCTED = ("BootstrapResult", "HypothesisResult", "JackknifeResult", "BootstrapWarning")

OF_A_BOOTSTRAP = [
    *(f"it.ci({method!r})" for method in cases.NAMED_INTERVALS),
    "it.ci()",
    "it.ci('percentile', 0.8, rule='floor')",
    "it.ci('bc', 0.9, rule='linear')",
    "it.ci('basic', 0.9, alternative='less')",
    "it.ci('bca', 0.9, alternative='greater')",
    "it.probability(high=it.estimate)",
    "it.percentiles([10, 50])",
    "[resample for resample, _ in zip(it.resamples(), range(2))]",
    "list(it.resamples())[-1]",
]
POINTS = "np.linspace(100, 500, 6)"
OF_A_DENSITY = [
    f"it.pdf({POINTS}) * 1000",
    f"it.cdf({POINTS})",
    "it.sample(20, rng=7)",
    "it.quantile(0.3)",
]


def require_the_release():
    def git(*arguments):
        return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, text=True).stdout

    is_release = git("rev-parse", "HEAD").startswith(RELEASE)
    is_edited = git("status", "--porcelain", "bootlab", "exercises")
    if not is_release or is_edited or Path(bl.__file__).parents[1] != ROOT:
        sys.exit(f"Fixtures come only from a clean checkout of {RELEASE}. See this script's top.")


def public(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def questions(it, recipe):
    """Return the questions whose answers are frozen."""
    attributes = [
        f"it.{name}" for name in public(it) if not callable(evaluated(f"it.{name}", it, None))
    ]
    if isinstance(it, bl.BootstrapResult):
        formula = ["it.ci('studentized', se=se_of_mean)"] if "even, np.mean" in recipe else []
        return [*attributes, *OF_A_BOOTSTRAP, *formula]
    if isinstance(it, bl.JackknifeResult):
        return [*attributes, "it.ci()", "it.ci(0.9, alternative='less')"]
    if isinstance(it, bl.density.Density):
        return [*attributes, *OF_A_DENSITY]
    if isinstance(it, bl.plans.Plan):
        regression = isinstance(it, bl.plans.Residual | bl.plans.Wild)
        arguments = "table, statistics.slope" if regression else "even, np.mean"
        return [*attributes, cases.bootstrap(arguments, "it", B=39) + ".replicates"]
    if hasattr(it, "coefficients"):
        return [*attributes, "it.coefficients(datasets.puromycin())"]
    if callable(it):
        return ["it(*two)" if "difference" in recipe else "it(odd)"]
    if hasattr(it, "shape"):
        return ["it"]
    return [*attributes, "it"] if isinstance(it, tuple | dict) else attributes


def evaluated(question, it, refusal):
    try:
        return asking.evaluate(question, it)
    except (ValueError, TypeError, AttributeError, NotImplementedError):
        return refusal


def answers(it, recipe, unfrozen=()):
    refused, found = object(), {}
    for question in [*questions(it, recipe), *unfrozen]:
        value = evaluated(question, it, refused)
        if value is refused:
            continue
        try:
            found[question] = ANY if question in unfrozen else asking.digest(value)
        except (TypeError, ValueError):  # not numbers or text, such as a result's plan
            found[question] = ANY
    return found


def seeded():
    return {recipe: answers(asking.evaluate(recipe), recipe) for recipe in cases.SEEDED}


def pickled():
    found = {}
    with zipfile.ZipFile(FIXTURES / "pickles.zip", "w") as archive:
        for number, recipe in enumerate(cases.PICKLED):
            data, name = pickle.dumps(asking.evaluate(recipe)), f"{number}.pickle"
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
            unfrozen = ["repr(it)", "it._repr_html_()", "it.diagnose()", "it.ci('auto')"]
            if not recipe.startswith("used("):  # plots are slow, so draw each result once
                unfrozen.append("it.plot()" if "mean_and_sd" in recipe else "it.plot(axes())")
            found[recipe] = {"file": name, "answers": answers(pickle.loads(data), recipe, unfrozen)}
    return found


def interface():
    found = {}
    for suffix in ("", *(f".{m}" for m in (*asking.MODULES, "plots", "explore", "exercises"))):
        module = importlib.import_module(f"bootlab{suffix}")
        names = found[module.__name__] = {}
        for name in module.__all__:
            thing = getattr(module, name)
            is_called = callable(thing) and name not in (*NOT_CONSTRUCTED, "Interval")
            names[name] = asking.parameters(thing) if is_called else None
            for member in public(thing) if inspect.isclass(thing) else []:
                value = getattr(thing, member)
                if inspect.isfunction(value):
                    names[f"{name}.{member}"] = asking.parameters(value)
    return found


def commands():
    reports = {}
    for line in cases.COMMANDS:
        line += " -B 199 --seed 7 --json"
        report = reports[line] = json.loads(asking.command(line.split()))
        if "--interval" not in line or "--interval auto" in line:
            report["interval"] |= dict.fromkeys(("low", "high", "method", "reason"), ANY)
        if report["findings"]:
            finding = dict.fromkeys(report["findings"][0], ANY)
        report |= dict.fromkeys(("plan", "findings", "warnings"), ANY)
    flags = sorted(set(re.findall(r"(?<![\w-])--?[a-zA-Z][\w-]*", asking.command(["--help"]))))
    return {"flags": flags, "finding": finding, "reports": reports}


def sheets():
    return {path.name: asking.outline(path) for path in sorted(ROOT.glob("exercises/*.ipynb"))}


def solved():
    return {
        name: {
            cell["id"]: cell["source"]
            for cell in asking.cells(ROOT / "exercises" / "source" / f"{name}.ipynb")
            if cell["cell_type"] == "code"
        }
        for name in SOLVED
    }


def main():
    require_the_release()
    FIXTURES.mkdir(exist_ok=True)
    for record in (interface, seeded, pickled, commands, sheets, solved):
        lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in record().items()]
        text = "{\n" + ",\n".join(lines) + "\n}\n"
        (FIXTURES / f"{record.__name__}.json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
