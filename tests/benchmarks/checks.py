"""How often the checks accept a slip, or reject a right answer.

    python -m tests.benchmarks.checks [tuned | held-out] [SHEET ...]

Half of the answers in slips.toml, picked by a hash, were kept unrun while the checks were mended.
"""

import contextlib
import io
import sys
import tomllib
import zlib
from collections import Counter
from pathlib import Path

from tests.exercises.test_sheets import SHEETS, topic, verdict_on

SEEDS = 3


def answers(half):
    """Yield each answer in one half: its problem, its kind, its edit and its code."""
    text = Path(__file__).with_name("slips.toml").read_text("utf-8")
    for problem, entry in tomllib.loads(text).items():
        edits = [("right", ["", ""])]
        edits += [(kind, edit) for kind in ("right", "slips") for edit in entry.get(kind, [])]
        for kind, (old, new) in edits:
            assert old in entry["code"], (problem, old)
            if ("tuned", "held-out")[zlib.crc32(f"{problem}{old}{new}".encode()) % 2] == half:
                yield problem, kind, f"{old} -> {new}", entry["code"].replace(old, new)


def main(half="held-out", *starts):
    sheets = {topic(sheet): sheet for sheet in SHEETS if sheet.startswith(starts or "")}
    tried, misjudged = Counter(), Counter()
    for problem, kind, edit, code in answers(half):
        subject, _, name = problem.partition("/")
        if subject not in sheets:
            continue
        with contextlib.redirect_stdout(io.StringIO()):
            verdicts = [
                verdict_on(sheets[subject], name, {"code": code}, seed) for seed in range(SEEDS)
            ]
        wrongly = sum((verdict.state == "right") != (kind == "right") for verdict in verdicts)
        tried[kind] += SEEDS
        misjudged[kind] += wrongly
        mark = f"MISJUDGED {wrongly}/{SEEDS}" if wrongly else ""
        print(f"{problem} {kind} {edit!r}: {verdicts[0].heading} {mark}", flush=True)
    for kind, words in [("slips", "Slips accepted"), ("right", "Right answers rejected")]:
        print(f"{words}: {misjudged[kind]} of {tried[kind]} runs, {SEEDS} seeds for each answer")


if __name__ == "__main__":
    main(*sys.argv[1:])
