"""One reason to doubt a result."""

from dataclasses import dataclass

from bootlab._base.stored import Stored


@dataclass(frozen=True)
class Finding(Stored):
    """One reason to doubt a result, as ``result.diagnose()`` reports it.

    Attributes
    ----------
    code : str
        One of "constant", "undefined", "infinite", "extreme", "clumps", "wild", "heavy-tails",
        "dependence", "sorted-groups", "discrete", "bias", "outside", "small-sample" and
        "few-resamples".
    message : str
        What was seen, and why it matters.
    remedy : str
        What to try instead.
    chapter : int
        The chapter of the book that explains it.

    Examples
    --------
    >>> import numpy as np
    >>> import bootlab as bl
    >>> x = np.random.default_rng(1).uniform(size=100)
    >>> first = bl.bootstrap(x, np.max, rng=1).diagnose()[0]
    >>> first.code, first.chapter
    ('extreme', 8)
    """

    code: str
    message: str
    remedy: str
    chapter: int

    def __str__(self) -> str:
        return f"{self.message} {self.remedy} See chapter {self.chapter}."
