"""Print the time and memory that reading takes, at sizes a factor of 100 apart.

Run it as ``python -m tests.benchmarks.reading``. Linear growth shows as a steady cost per row.
"""

import io
import time
import tracemalloc

import numpy as np
import openpyxl

import bootlab as bl


def saved(kind, rows):
    numbers = np.random.default_rng(1).normal(size=(rows, 2)).round(4).tolist()
    table = [["group", "x", "y"], *(["a", x, y] for x, y in numbers)]
    if kind == "CSV":
        return "".join(f"{group},{x},{y}\n" for group, x, y in table).encode()
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in table:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def measure(content):
    start = time.process_time()
    bl.read(io.BytesIO(content), "x")
    seconds = time.process_time() - start
    tracemalloc.start()  # a second run, because tracing slows it down
    bl.read(io.BytesIO(content), "x")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


if __name__ == "__main__":
    print("| Format | Rows | CPU seconds | Peak MB | Microseconds a row | Bytes a row |")
    for kind, least in ("CSV", 10_000), (".xlsx", 300):
        for rows in least, 10 * least, 100 * least:
            seconds, peak = measure(saved(kind, rows))
            print(
                f"| {kind} | {rows:,} | {seconds:.2f} | {peak / 1e6:.1f} "
                f"| {1e6 * seconds / rows:.0f} | {peak / rows:,.0f} |"
            )
