"""Small data sets for which R and SciPy have given reference values.

From R's datasets: cars (Ezekiel, 1930), plant_growth (Dobson, 1983), and mtcars46, the cars of four
and six cylinders (Henderson and Velleman, 1981). From R's boot: aml (Miller, 1981), cd4 (DiCiccio
and Efron, 1996), city (Cochran, 1977), claridge (G. S. Claridge), and the complete rows of urine
(Andrews and Herzberg, 1985).
"""

from pathlib import Path

import pandas as pd


def table(name):
    return pd.read_csv(Path(__file__).with_name(f"{name}.csv"))
