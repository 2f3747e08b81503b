"""How often the verdict on the automatic method's own results is wrong, for each kind of pair."""

from __future__ import annotations

import json
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import real
from kernels import java
from kinds import KINDS
from pages import table
from suites import DATA, Distance

ROUNDS = 40
# These go through every search, and take as long as all the other kinds together.
SLOW, SLOW_ROUNDS = ("zoom", "unrelated pictures", "unrelated scans"), 12
RIGHT, WRONG = 1, 2  # voxels of the coarser image
PARALLEL = 0.5  # from this correlation on, ChanceCheck asks for no significance
BY_CHANCE = "little better than"
# A real result is good, or bad, beyond these: the landmarks' mean error in mm, and Dice.
GOOD_MM, BAD_MM = 2, 3
DICE_LIMITS = {"brain_mindboggle2d": (0.5, 0.35)}  # its labels are thin ribbons of cortex
USUAL_DICE_LIMITS = (0.78, 0.68)


@dataclass(frozen=True)
class Run:
    kind: str
    seed: int
    error: float  # infinite if nothing aligns the pair
    figures: dict[str, float]
    notes: str
    reasons: str

    def significance(self) -> float:
        """What the check against a known mismatch compares with its threshold; infinite if it is spared."""
        spared = self.figures.get("edge correlation", 1) >= PARALLEL
        return np.inf if spared else self.figures["significance"]

    def passes(self, threshold: float) -> bool:
        """The verdict, had that check had another threshold."""
        others = self.figures["doubts"] - (BY_CHANCE in self.reasons)
        return not others and self.significance() >= threshold


def runs(folder: Path, seeds: range, launch: Callable[..., str] = java) -> Iterator[Run]:
    """One pair of each kind for each seed, all in one process."""
    cases = {}
    for seed in seeds:
        for kind, draw in KINDS.items():
            if kind in SLOW and seed >= SLOW_ROUNDS:
                continue
            pair = draw(np.random.default_rng([seed, zlib.crc32(kind.encode())]))
            path = folder / f"{kind} {seed}"
            pair.write(path)
            known = None if pair.truth is None else (pair.points(), pair.truth, pair.voxel())
            cases[str(path)] = kind, seed, known
    for line in launch("org.isophase.benchmarks.Verdicts", *cases).splitlines():
        name, matrix, _, figures, notes, reasons = line.split("\t")
        kind, seed, known = cases[name]
        error = np.inf
        if known:
            points, truth, voxel = known
            error = float(np.linalg.norm((np.array(json.loads(matrix)) - truth) @ points, axis=0).mean() / voxel)
        yield Run(kind, seed, error, json.loads(figures), notes, reasons)


def rates(found: list[Run]) -> str:
    """The last two columns use the highest threshold that doubts one right result in a hundred of the other kinds."""
    rows = []
    for kind in KINDS:
        own = [run for run in found if run.kind == kind]
        others = sorted(run.significance() for run in found if run.kind != kind and run.error < RIGHT)
        threshold = others[len(others) // 100]
        right, wrong = [run for run in own if run.error < RIGHT], [run for run in own if run.error > WRONG]
        rows.append([len(own), len(right), len(wrong),
                     sum(not run.reasons for run in wrong), sum(bool(run.reasons) for run in right),
                     sum(run.passes(threshold) for run in wrong), sum(not run.passes(threshold) for run in right)])
    return table(["kind", "runs", "right", "wrong", "silent", "alarms", "silent, left out", "alarms, left out"],
                 [[name, *row] for name, row in zip([*KINDS, "**all**"], [*rows, np.sum(rows, 0).tolist()])])


def measure(folder: Path) -> str:
    return rates(list(runs(folder, range(ROUNDS))))


def real_counts(pair: real.Pair, kind: str, folder: Path) -> list[bool]:
    """Whether a deformation is counted as a run, good, bad, harm, silent and an alarm."""
    mapping, trusted = real.isophase(pair, folder / f"{kind} {pair.name}", "")
    before, after = pair.score(pair.points), pair.score(mapping(pair.points))
    if isinstance(pair.score, Distance):
        good, bad, harm = after <= GOOD_MM, after > BAD_MM, after > 1.2 * before + 0.5
    else:
        enough, poor = DICE_LIMITS.get(kind, USUAL_DICE_LIMITS)
        good, bad, harm = after >= enough, after < poor, after < before - 0.02
    return [True, good, bad, harm, trusted and (bad or harm), good and not harm and not trusted]


def measure_real(folder: Path) -> str:
    kinds = {kind: name for kind, name, _ in real.KINDS} | {"brain_mr_us": "Brain, MR and ultrasound"}
    rows = [np.sum([real_counts(pair, kind, folder) for pair in real.pairs(DATA / "real" / kind)], 0).tolist()
            for kind in kinds]
    return table(["kind", "pairs", "good", "bad", "harmed", "silent", "alarms"],
                 [[name, *row] for name, row in zip([*kinds.values(), "**all**"], [*rows, np.sum(rows, 0).tolist()])])
