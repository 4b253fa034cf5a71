"""Kernel estimates: put a bump of area 1/n on each observation, and add the bumps up."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bootlab._base import checks
from bootlab._base.samples import as_numbers
from bootlab.density._base import Curve, Density, rule_of_thumb, varied


class Kernel(NamedTuple):
    """The shape of one bump, centred on zero with width one."""

    sd: float
    pdf: Curve
    cdf: Curve
    quantile: Curve


def kernel_named(name: str) -> Kernel:
    """Return the Gaussian kernel, or one of three that end at -1 and 1."""
    from scipy.special import ndtr, ndtri

    kernels = {
        "gaussian": Kernel(1.0, lambda u: np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi), ndtr, ndtri),
        "box": Kernel(
            sd=3**-0.5,
            pdf=lambda u: (abs(u) < 1) / 2,
            cdf=lambda u: (1 + u.clip(-1, 1)) / 2,
            quantile=lambda p: 2 * p - 1,
        ),
        "triangular": Kernel(
            sd=6**-0.5,
            pdf=lambda u: np.maximum(1 - abs(u), 0),
            cdf=lambda u: (1 + u.clip(-1, 0)) ** 2 / 2 + (1 - (1 - u.clip(0, 1)) ** 2) / 2,
            quantile=lambda p: np.where(p < 0.5, np.sqrt(2 * p) - 1, 1 - np.sqrt(2 - 2 * p)),
        ),
        "epanechnikov": Kernel(
            sd=5**-0.5,
            pdf=lambda u: 0.75 * np.maximum(1 - u**2, 0),
            cdf=lambda u: (2 + 3 * u.clip(-1, 1) - u.clip(-1, 1) ** 3) / 4,
            quantile=lambda p: 2 * np.sin(np.arcsin(2 * p - 1) / 3),
        ),
    }
    checks.choice(name, "kernel", list(kernels))
    return kernels[name]


class Bumps(Density):
    """The average of n bumps, each with its own centre and width."""

    def __init__(
        self, data: np.ndarray, name: str, kernel: str, centres: np.ndarray, widths: ArrayLike
    ) -> None:
        self.centres, self.widths = centres.copy(), np.full(len(centres), widths, dtype=float)
        self._kernel = kernel  # by name, so that the estimate can be pickled
        super().__init__(data, name, margin=3.5 * kernel_named(kernel).sd * np.median(self.widths))

    def _pdf(self, t: np.ndarray) -> np.ndarray:
        u = (t[:, None] - self.centres) / self.widths
        return np.mean(kernel_named(self._kernel).pdf(u) / self.widths, axis=1)

    def _cdf(self, t: np.ndarray) -> np.ndarray:
        u = (t[:, None] - self.centres) / self.widths
        return np.mean(kernel_named(self._kernel).cdf(u), axis=1)

    def _draw(self, shape: tuple[int, ...], rng: np.random.Generator) -> np.ndarray:
        # One call to the generator, so that a longer sample extends a shorter one.
        u = rng.random((*shape, 2))
        bump = (u[..., 0] * len(self.centres)).astype(int)
        noise = kernel_named(self._kernel).quantile(u[..., 1])
        return self.centres[bump] + self.widths[bump] * noise


def _width(x: np.ndarray, h: float | None, kernel: str) -> float:
    return rule_of_thumb(x) / kernel_named(kernel).sd if h is None else checks.positive(h, "h")


def kernel(
    data: ArrayLike, h: float | None = None, kernel: str = "gaussian", *, shrink: bool = False
) -> Density:
    """Return the kernel estimate, the mean over the data of ``K((t - x) / h) / h``.

    Parameters
    ----------
    data : array_like
        One sample of numbers.
    h : float, optional
        The width: the standard deviation of a Gaussian bump, or half the base of any other. By
        default each bump has the standard deviation that `rule_of_thumb` gives.
    kernel : {"gaussian", "box", "triangular", "epanechnikov"}
        The shape K of a bump.
    shrink : bool
        Smoothing adds a bump's variance to the data's. If true, pull the estimate towards the
        mean until its variance is that of the data (with divisor n) again.

    Examples
    --------
    >>> from bootlab import datasets
    >>> kernel(datasets.geyser(), h=0.25).pdf([2, 4]).round(3)
    array([0.312, 0.529])
    """
    x = as_numbers(data, ndim=1)
    h = _width(x, h, kernel)
    sd = kernel_named(kernel).sd * h
    name = f"{kernel.capitalize()} kernel estimate, h = {h:.3g}"
    if not shrink:
        return Bumps(x, name, kernel, x, h)
    varied(x, "variance to shrink to", "Use shrink=False.")
    c = 1 / np.sqrt(1 + sd**2 / x.var())
    return Bumps(x, f"{name}, shrunk", kernel, x.mean() + c * (x - x.mean()), c * h)


def naive(data: ArrayLike, h: float | None = None) -> Density:
    """Return the naive estimate: the share of the data closer than `h` to t, divided by 2h.

    This is `kernel` with a box for its bump, and it has the same default width.

    Examples
    --------
    >>> naive([1, 2, 4, 9], h=1).pdf(1.5)
    0.25
    """
    x = as_numbers(data, ndim=1)
    h = _width(x, h, "box")
    return Bumps(x, f"Naive estimate, h = {h:.3g}", "box", x, h)


def adaptive_kernel(
    data: ArrayLike, h: float | None = None, kernel: str = "gaussian", *, sensitivity: float = 0.5
) -> Density:
    """Return a kernel estimate whose bumps are wider where a first estimate is low.

    The bump on x has width ``h (pilot(x) / g) ** -sensitivity``. The pilot is a Gaussian kernel
    estimate that smooths as much as `h` does, and g is its geometric mean over the data. In a large
    sample the pilot is interpolated, to within about 0.1%.

    Parameters
    ----------
    data, h, kernel
        As for `kernel`.
    sensitivity : float
        From 0, which gives every bump the width `h`, to 1.

    Examples
    --------
    >>> x = [1, 2, 2.5, 3, 20]
    >>> adaptive_kernel(x, h=1).pdf(23) > kernel(x, h=1).pdf(23)
    True
    """
    x = as_numbers(data, ndim=1)
    h = _width(x, h, kernel)
    if not 0 <= checks.real(sensitivity, "sensitivity") <= 1:
        raise ValueError(f"sensitivity must be from 0 to 1, not {sensitivity}. Try 0.5.")
    log_pilot = np.log(_pilot(x, h * kernel_named(kernel).sd))
    widths = h * np.exp(-sensitivity * (log_pilot - log_pilot.mean()))
    return Bumps(x, f"Adaptive kernel estimate, h = {h:.3g}", kernel, x, widths)


def _pilot(x: np.ndarray, h: float) -> np.ndarray:
    """Return a multiple of the Gaussian kernel estimate at each x, without n^2 work."""
    z = (x - np.median(x)) / h
    ordered, cells = np.sort(z), np.floor(20 * z)
    nodes = min(np.unique(z), np.union1d(cells, cells + 1) / 20, key=len)
    # A bump more than eight widths away adds nothing.
    starts, stops = ordered.searchsorted(nodes - 8), ordered.searchsorted(nodes + 8, "right")
    windows = zip(nodes, starts, stops, strict=True)
    return np.interp(
        z, nodes, [np.exp(-((ordered[i:j] - t) ** 2) / 2).sum() for t, i, j in windows]
    )
