"""A table of the replicates' percentiles, as Provencher's program prints it."""

import math
from collections.abc import Iterable

from bootlab._base import checks
from bootlab._base.results import Shown
from bootlab._base.table import Table, number
from bootlab._intervals.distribution import Distribution


class Percentiles(Shown, dict[float, float]):
    """A dictionary from percentages to percentiles, which prints as a table."""

    mean: float
    variance: float

    def _table(self) -> Table:
        se = math.sqrt(self.variance)
        cells = [(f"{percent:g}%", number(value, se)) for percent, value in self.items()]
        height = len(cells) if len(cells) <= 15 else math.ceil(len(cells) / 4)
        cells += [("", "")] * (-len(cells) % max(height, 1))  # fills the last column
        rows = [[text for cell in cells[k::height] for text in cell] for k in range(height)]
        title = f"Percentiles of replicates with mean {number(self.mean, se)}"
        return Table(f"{title} and variance {self.variance:.4g}", (), rows)


def percentiles_of(d: Distribution, percents: Iterable[float], mean: float) -> Percentiles:
    table = Percentiles()
    for percent in percents:
        if not 0 < checks.real(percent, "A percentage") < 100:
            raise ValueError(f"A percentage must lie between 0 and 100, not {percent}.")
        if d.weights is not None or min(percent, 100 - percent) * (len(d.values) + 1) >= 100:
            table[percent] = float(d.quantile(percent / 100))
    table.mean, table.variance = mean, float(d.se) ** 2
    return table
