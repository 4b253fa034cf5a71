"""Opens pickles of format 1, which named private modules that have since moved.

Nothing else depends on this file, and nothing here is needed to understand the package.
"""

import sys
from types import ModuleType
from typing import Any

from bootlab._advice.evidence import Evidence
from bootlab._advice.findings import Finding
from bootlab._base.checks import BootstrapWarning
from bootlab._base.samples import Sample
from bootlab._engine.answers import Answer
from bootlab._engine.replicates import Replicates
from bootlab._engine.resamples import Resamples
from bootlab._engine.shortcuts.quantile import QuantileResamples
from bootlab._engine.statistic import FLOATS, Statistic
from bootlab._intervals.interval import Interval
from bootlab._methods.exact import ListedResamples
from bootlab._methods.hypothesis import HypothesisResult
from bootlab._methods.jackknife import JackknifeResult
from bootlab._methods.percentiles import Percentiles
from bootlab._methods.result import BootstrapResult
from bootlab.plans import _regression
from bootlab.plans._groups import Grouped, Members


class _Fields:
    """Stands in for an old class or function, of which only the stored fields matter."""

    def __call__(self) -> None: ...


class _OldStatistic:
    def __setstate__(self, old: dict[str, Any]) -> None:
        self.__class__ = Statistic  # type: ignore[assignment]
        for name in ("function", "name", "given", "estimate", "labels"):
            setattr(self, name, old[name])
        vars(self).update(reading=FLOATS, _answer=Answer(old["estimate"]))


class _OldDirectQuantiles(_Fields):
    def batches(self) -> None: ...


class _OldResult:
    def __setstate__(self, old: dict[str, Any]) -> None:
        run = old.pop("_run")
        replicates = Replicates(run.estimate, run.replicates, run.defined, run.scale, run.weights)
        resamples = _resamples(run, old["seed"])
        old["_evidence"] = Evidence(run.statistic, resamples, replicates, run.workers, run.plug_in)
        self.__class__ = BootstrapResult  # type: ignore[assignment]
        vars(self).update(old)


class _OldInterval(Interval):
    def __setstate__(self, old: dict[str, Any]) -> None:
        self.__class__ = Interval  # type: ignore[assignment]
        old["_mc_error"] = old.pop("mc_error")
        del old["_errors"]
        vars(self).update(old)


class _OldFit:
    def __new__(cls, *fields: Any) -> Any:
        return _regression.Fitted(*fields)


def _resamples(run: Any, seed: int | None) -> Resamples:
    samples, worlds = run.statistic.given, run.worlds
    if isinstance(run.plan, Grouped):
        worlds = [Members(groups) for groups in worlds]
        for members, sample in zip(worlds, samples, strict=True):
            members.column = run.plan._column(sample)
    fields = (run.plan, samples, worlds, len(run.values), seed or 0)
    if seed is None:
        return ListedResamples(*fields, lists=run.replay.args[0])
    if direct := getattr(run.replay.func, "__self__", None):
        return QuantileResamples(*fields, q=direct._q)
    return Resamples(*fields)


_MOVED: dict[str, dict[str, Any]] = {
    "_bootstrap": {"_resamples": _Fields()},
    "_checks": {"BootstrapWarning": BootstrapWarning},
    "_data": {"Sample": Sample},
    "_diagnostics": {"Finding": Finding},
    "_exact": {"_resamples": _Fields()},
    "_fast": {"Form": _Fields, "DirectQuantiles": _OldDirectQuantiles},
    "_hypothesis": {"HypothesisResult": HypothesisResult},
    "_interval": {"Interval": _OldInterval},
    "_jackknife": {"JackknifeResult": JackknifeResult},
    "_result": {"BootstrapResult": _OldResult, "Percentiles": Percentiles},
    "_run": {"Run": _Fields},
    "_statistic": {"Statistic": _OldStatistic, "_along_axis": _Fields()},
}


def install() -> None:
    """Make the old names importable, which is how pickle looks for them."""
    for name, members in _MOVED.items():
        module = sys.modules[f"bootlab.{name}"] = ModuleType(f"bootlab.{name}")
        vars(module).update(members)
    vars(_regression)["Fit"] = _OldFit
