"""The bias of the bootstrap's tail areas in small normal samples."""

import numpy as np

from bootlab import density, studies
from bootlab._base import checks
from bootlab.plots import COLORS
from bootlab.plots._studies import _PIVOT_STYLES
from bootlab.studies._small_sample import PIVOTS

from ._ahead import ahead
from ._explorer import Explorer, Slider
from ._inputs import position

# Thresholds in standard errors, so that every m shares one axis. For m = 5 they are Ma's.
_Z = np.arange(1, 18, 2) / 10 * np.sqrt(5)
_Z_LABEL = "Overshoot (standard errors)"


def tail_bias() -> Explorer:
    """Change the sizes of sample and resample, and see the exact bias of the bootstrap's tails.

    Examples
    --------
    >>> tail_bias()(n=10, m=5).reading
    'On average the bootstrap tail is up to 0.0227 too small.'
    """
    sizes = Slider("Sample size n", [5, 10, 20, 40, 80], start=10)
    resample_sizes = Slider("Resample size m", [2, 5, 10, 20], start=5)
    z = np.linspace(0.01, 4, 80)

    def draw(axes: np.ndarray, n: int, m: int) -> str:
        left, right = axes
        study = studies.exact_small_sample_bias(m, n, thresholds=z / np.sqrt(m))
        tail, bias = study.tail["raw"][0], study.bias["raw"][0]
        left.semilogy(z, study.true["raw"], color=COLORS["population"], label="Truth")
        left.semilogy(z, tail, color=COLORS["resample"], label="Bootstrap")
        left.set(ylim=(2e-5, 1), title="Chance of overshooting")
        left.legend(loc="lower left")
        right.axhline(0, color=COLORS["muted"], lw=1)
        right.fill_between(z, bias, color=COLORS["resample"], alpha=0.6, lw=0)
        right.set(ylim=(-0.06, 0.01), title="Bootstrap less truth")
        for ax in axes:
            ax.set(xlim=(0, 4), xticks=range(5), xlabel="Overshoot (SEs)")
        return f"On average the bootstrap tail is up to {-bias.min():.4f} too small."

    alt = "The bootstrap's mean tail area is too small near the centre and too large far out."
    sliders = {"n": sizes, "m": resample_sizes}
    return Explorer(draw, sliders, alt=alt, ncols=2, height=3.1)


def imputation(*, n: int = 10, samples: int = 1000, rng: checks.Seed = 1) -> Explorer:
    """Change the imputation factor and the resample size, and see the bias of three pivots.

    Parameters
    ----------
    n : int
        The size of each simulated normal sample, before imputation.
    samples : int
        How many samples to average over. They share about 300,000 resamples. The default shows
        the shapes, and 10,000 cut the Monte Carlo error to about a third.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> imputation(samples=20)(factor=4, m=5).reading[:13]
    'Largest gaps:'
    """
    factors = Slider("Imputation factor I", [1, 2, 3, 4, 5, 10, 100])
    resample_sizes = Slider("Resample size m", [2, 5, 10, 20], start=5)
    seed, B = checks.seed(rng), min(500, 1 + 300_000 // checks.whole_number(samples, "samples"))

    def simulate(m: int) -> studies.SmallSampleBias:
        a, stops = _Z / m**0.5, factors.stops
        return studies.small_sample_bias(
            m, n, factors=stops, thresholds=a, samples=samples, B=B, rng=seed, together=True
        )

    result = ahead(simulate, resample_sizes.stops)
    reach = 1.15 * np.max([[*result(m).largest_gap.values()] for m in resample_sizes.stops])
    stream = np.random.default_rng(seed)
    enlarged = density.step(stream.standard_normal(n)).impute(factors.stops[-1], stream)
    jitter = stream.random(len(enlarged))

    def draw(axes: np.ndarray, factor: int, m: int) -> str:
        above, below = axes
        row = position(factor, factors)
        new = slice(n, n * factor)
        above.vlines(enlarged[:n], -0.2, 1.2, color=COLORS["sample"], lw=1.5)
        above.scatter(enlarged[new], jitter[new], s=70 / factor**0.6, color=COLORS["model"], lw=0)
        above.set(xlim=(enlarged.min() - 0.1, enlarged.max() + 0.1), ylim=(-0.2, 1.2), yticks=[])
        above.set_title(f"One sample: {n:,} observed and {n * (factor - 1):,} imputed")
        above.set_axis_off()

        study = result(m)
        below.axhline(0, color=COLORS["muted"], lw=1)
        for pivot, name in PIVOTS.items():
            bias, error, style = study.bias[pivot], study.mc_error[pivot], _PIVOT_STYLES[pivot]
            below.plot(_Z, bias[0], color=style["color"], lw=1, ls=":")
            below.errorbar(_Z, bias[row], 2 * error[row], elinewidth=1, label=name, **style)
        below.set(xlim=(0, 4), ylim=(-reach, reach), xlabel=_Z_LABEL, ylabel="Bias in tail area")
        below.legend(loc="lower right", labelspacing=0.15, borderaxespad=0.1)
        gaps = [f"{PIVOTS[p].lower()} {gap[row]:.3f}" for p, gap in study.largest_gap.items()]
        return f"Largest gaps: {', '.join(gaps)}."

    return Explorer(
        draw,
        {"factor": factors, "m": resample_sizes},
        alt="Above, imputed values fill a sample's gaps. Below, the bias of three pivots: "
        "imputation flattens only the one that divides by the sample's standard deviation.",
        height=3.7,
        nrows=2,
        height_ratios=[1, 9],
    )
