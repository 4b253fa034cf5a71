"""The book's data sets. Each call returns fresh NumPy arrays, with one row per observation.

`thesis_times`, `salaries`, `vehicle_grid` and `mixture` are simulated; the others are real. The
CREDITS file beside this one gives every origin.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from bootlab._base import checks

__all__ = [
    "aml",
    "biopsies",
    "cd4",
    "chicks",
    "engel",
    "freight",
    "geyser",
    "handedness",
    "hormone",
    "impact",
    "job_training",
    "mixture",
    "motor_cars",
    "mouse",
    "path",
    "plants",
    "puromycin",
    "salaries",
    "stopping",
    "thesis_times",
    "urine",
    "vehicle_grid",
]


class _Mice(NamedTuple):
    treatment: np.ndarray
    control: np.ndarray


def path(name: str) -> Path:
    """Return the path of a data set's CSV file, for practice at reading files.

    Parameters
    ----------
    name : str
        The name of any data set here except `mixture`, which is drawn afresh each time.

    Examples
    --------
    >>> path("freight").read_text().splitlines()[:2]
    ['month,tons', 'April,372.27']
    """
    files = {file.stem: file for file in sorted(Path(__file__).parent.glob("*.csv"))}
    checks.choice(name, "name", list(files))
    return files[name]


def _load(name: str, column: int | None = None, dtype: type = float) -> np.ndarray:
    return np.loadtxt(path(name), dtype=dtype, delimiter=",", skiprows=1, usecols=column)


def freight() -> np.ndarray:
    """Return twelve months of road freight at a Toronto depot in 1994-95, in tons.

    From Provencher (1996), RN 9606, Table I.

    Examples
    --------
    >>> freight()[:3]
    array([372.27, 306.36, 530.32])
    """
    return _load("freight", column=1)


def impact() -> np.ndarray:
    """Return where ten rounds struck a target: columns x and y, in inches.

    From Taylor (1998), ARL-TR-1794, Table 1.

    Examples
    --------
    >>> impact().mean(axis=0)
    array([10.45, 14.1 ])
    """
    return _load("impact")


def geyser() -> np.ndarray:
    """Return the lengths of 107 eruptions of Old Faithful, in minutes.

    From Weisberg (1980), by way of Ma (2007), Table 2.1.

    Examples
    --------
    >>> geyser()[:3]
    array([4.37, 3.87, 4.  ])
    """
    return _load("geyser")


def mouse() -> _Mice:
    """Return the days that 16 mice survived surgery, as a named tuple (treatment, control).

    From Efron and Tibshirani (1993), by way of Ma (2007), Table 4.1.

    Examples
    --------
    >>> treatment, control = mouse()
    >>> len(treatment), len(control)
    (7, 9)
    """
    group, days = _load("mouse", column=0, dtype=str), _load("mouse", column=1)
    return _Mice(days[group == "treatment"], days[group == "control"])


def engel() -> np.ndarray:
    """Return Engel's 235 households: columns income and food spending.

    From Koenker and Bassett (1982), by way of statsmodels, rounded to two decimals.

    Examples
    --------
    >>> engel()[0]
    array([420.16, 255.84])
    """
    return _load("engel")


def puromycin() -> np.ndarray:
    """Return twelve runs of an enzyme reaction in treated cells: columns concentration and rate.

    From Treloar (1974), by way of R's datasets.

    Examples
    --------
    >>> puromycin().shape
    (12, 2)
    """
    return _load("puromycin")


def hormone() -> np.ndarray:
    """Return 48 levels of luteinizing hormone, measured ten minutes apart, in time order.

    From Diggle (1990), by way of R's datasets.

    Examples
    --------
    >>> hormone()[:4]
    array([2.4, 2.4, 2.4, 2.2])
    """
    return _load("hormone", column=1)


def chicks() -> np.ndarray:
    """Return 578 weighings of 50 chicks: columns chick, diet, day and weight in grams.

    From Crowder and Hand (1990), by way of R's datasets.

    Examples
    --------
    >>> chick, diet, day, weight = chicks().T
    >>> weight[:3]
    array([42., 51., 59.])
    """
    return _load("chicks")


def cd4() -> np.ndarray:
    """Return 20 HIV patients' CD4 cell counts, in hundreds: at the start, and after a year.

    From DiCiccio and Efron (1996), by way of R's boot.

    Examples
    --------
    >>> cd4()[0]
    array([2.12, 2.47])
    """
    return _load("cd4")


def aml() -> np.ndarray:
    """Return 23 remissions from leukaemia: columns weeks, relapsed and group.

    Where relapsed is 0 the patient was still in remission when last seen, so the time is censored.
    Group 1 had maintenance chemotherapy, and group 2 had none. From Miller (1981), by way of R's
    boot.

    Examples
    --------
    >>> weeks, relapsed, group = aml().T
    >>> weeks[relapsed == 0]
    array([ 13.,  28.,  45., 161.,  16.])
    """
    return _load("aml")


def biopsies() -> np.ndarray:
    """Return 569 needle biopsies of breast lumps: a diagnosis, and ten measures of cell nuclei.

    The columns are malignant (1 or 0), radius, texture, perimeter, area, smoothness, compactness,
    concavity, concave points, symmetry and fractal dimension. Each measure is the mean over one
    image. From Wolberg and others (1995), by way of scikit-learn, under the CC BY 4.0 licence.

    Examples
    --------
    >>> biopsies()[0, :3]
    array([ 1.  , 17.99, 10.38])
    """
    return _load("biopsies")


def urine() -> np.ndarray:
    """Return 77 specimens of urine: whether they held calcium oxalate crystals, and six measures.

    The columns are crystals (1 or 0), specific gravity, pH, osmolarity, conductivity, urea and
    calcium. From Andrews and Herzberg (1985), by way of R's boot, less two incomplete rows.

    Examples
    --------
    >>> crystals, gravity, ph, osmolarity, conductivity, urea, calcium = urine().T
    >>> int(crystals.sum())
    33
    """
    return _load("urine")


def plants() -> np.ndarray:
    """Return the dried weights of 30 plants, and their group: 0 (control), 1 or 2 (treatments).

    From Dobson (1983), by way of R's datasets.

    Examples
    --------
    >>> plants()[0]
    array([4.17, 0.  ])
    """
    return _load("plants")


def handedness() -> np.ndarray:
    """Return 37 women's genetic score, and their handedness from 1 (right) to 8 (left).

    From G. S. Claridge, by way of R's boot.

    Examples
    --------
    >>> handedness()[0]
    array([13.,  1.])
    """
    return _load("handedness")


def motor_cars() -> np.ndarray:
    """Return 18 cars of 1973-74 with four or six cylinders.

    The columns are cylinders, miles per gallon, engine size in cubic inches, horsepower, rear axle
    ratio, weight in thousands of pounds, and seconds for a quarter of a mile. From Henderson and
    Velleman (1981), by way of R's datasets.

    Examples
    --------
    >>> motor_cars().shape
    (18, 7)
    """
    return _load("motor_cars")


def stopping() -> np.ndarray:
    """Return the speeds of 50 cars in miles per hour, and their stopping distances in feet.

    From Ezekiel (1930), by way of R's datasets.

    Examples
    --------
    >>> stopping()[0]
    array([4., 2.])
    """
    return _load("stopping")


def job_training() -> np.ndarray:
    """Return 445 men: whether they were offered work by lot (1 or 0), and their earnings in 1978.

    The earnings are rounded to whole dollars. From the National Supported Work experiment
    (LaLonde, 1986), as selected by Dehejia and Wahba (1999), by way of the causaldata package.

    Examples
    --------
    >>> job_training()[:, 0].sum()
    np.float64(185.0)
    """
    return _load("job_training")


def thesis_times() -> np.ndarray:
    """Return 120 **simulated** times to submit a doctoral thesis, in years.

    The times in Oxford's lecture on resampling (2002) are not published. Only these counts are
    real: 77 under four years, 33 between, and 10 over six. Each time here is three years plus an
    exponential wait, drawn within its band.

    Examples
    --------
    >>> years = thesis_times()
    >>> print(np.sum(years < 4) / np.sum(years > 6))
    7.7
    """
    return _load("thesis_times")


def salaries() -> np.ndarray:
    """Return 207 **simulated** hourly salaries with a long right tail.

    The salaries in Oxford's lecture on resampling (2002) are not published. These have its
    extremes and quartiles, with the other values scattered along a skewed curve between them.
    Nothing else was matched, so the mean and the bootstrap's results differ from the lecture's.

    Examples
    --------
    >>> np.percentile(salaries(), [25, 50, 75])
    array([10.1  , 13.075, 17.6  ])
    """
    return _load("salaries")


def vehicle_grid() -> np.ndarray:
    """Return a **simulated** side view of a vehicle, on a grid of 48 by 120 cells.

    Each value is the chance that a hit in that cell disables the vehicle. Row 0 is the top, as
    ``imshow`` draws it. It stands in for the unpublished grid of Taylor (1998), Tables 3 and 4.
    It was painted from simple shapes with invented chances, and then blurred and given noise.

    Examples
    --------
    >>> vehicle_grid().shape
    (48, 120)
    """
    return _load("vehicle_grid")


def mixture(size: int = 85, rng: checks.Seed = None) -> np.ndarray:
    """Return **simulated** points from a mixture of three bivariate normal laws.

    This is example 3 of Taylor (1998). His first covariance matrix is printed with 1/2 in one
    corner and -1/2 in the other; we use -1/2 in both.

    Parameters
    ----------
    size : int
        The number of points.
    rng : int or numpy.random.Generator, optional
        A seed or a generator.

    Examples
    --------
    >>> mixture(rng=1).shape
    (85, 2)
    """
    size = checks.whole_number(size, "size")
    rng = np.random.default_rng(rng)
    part = rng.choice(3, size, p=[1 / 2, 1 / 3, 1 / 6])
    mean = np.array([[-1, -2], [-2, 3], [2, 1.5]])[part]
    rho = np.array([-0.5, 0.5, 0.1])[part]
    x, noise = rng.standard_normal((2, size))
    return mean + np.column_stack([x, rho * x + np.sqrt(1 - rho**2) * noise])
