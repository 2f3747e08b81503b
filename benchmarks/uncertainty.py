"""Sets the uncertainty that Isophase claims beside the errors that it has made."""

from __future__ import annotations

import json
import shutil
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import real
from pages import table
from suites import DATA, HEAD, SUITES, Distance, Maker
from tools import isophase

SEED = 101  # no constant of the map was set on this seed
CASES = {"large-warp": 2, "warp": 1}
REAL = {"real/lung_4dct": "Lung, CT", "real/liver_4dmri": "Liver, MR", "pairs/histology": "Stained sections, in pixels"}
GROSS = 2  # millimetres beyond a voxel's diagonal


@dataclass(frozen=True)
class Points:
    """The error of each point of one case, and the distance that it was claimed to stay under."""

    errors: np.ndarray
    claims: np.ndarray
    rounding: float  # how far the truth itself may be off
    bound: bool

    @staticmethod
    def of(points: np.ndarray, misses: np.ndarray, result: Path, marked: bool) -> Points:
        claimed = real.Image.read(result / "uncertainty.nii.gz")
        return Points(np.linalg.norm(misses, axis=1), claimed.at(points, 1, "nearest"),
                      marked * float(np.linalg.norm(claimed.affine[:-1, :-1])) / 2,
                      json.loads((result / "result.json").read_text())["uncertainty"]["bound"])

    def counts(self) -> list[int]:
        """The points, those within the claim, the gross errors, and those of them over three times the claim."""
        gross = self.errors > GROSS + 2 * self.rounding
        return [len(self.errors), int(np.sum(self.errors <= self.claims + self.rounding)), int(gross.sum()),
                int(np.sum(gross & (self.errors > 3 * self.claims)))]


def cases(folder: Path) -> Iterator[tuple[str, Points]]:
    result = folder / "result"
    for kind, name in REAL.items():
        for pair in real.pairs(DATA / kind):
            assert isinstance(pair.score, Distance)
            shutil.rmtree(result, ignore_errors=True)
            found = real.isophase(pair, folder, "")[0](pair.points)
            yield name, Points.of(pair.points, found - pair.score.partners, result, True)
    for suite, count in CASES.items():
        for case in SUITES[suite](Maker(HEAD, folder, SEED), count):
            assert isinstance(case.error, Distance)
            shutil.rmtree(result, ignore_errors=True)
            found = isophase(case, folder).mapping(case.points)
            yield f"`{suite}`", Points.of(case.points, found - case.error.partners, result, False)


def row(name: str, group: list[Points]) -> list[object]:
    points, covered, gross, unseen = np.sum([one.counts() for one in group], 0).tolist()
    return [name, len(group), sum(one.bound for one in group), np.median(np.concatenate([one.errors for one in group])),
            np.median(np.concatenate([one.claims for one in group])), round(100 * covered / points), gross, unseen]


def measure(folder: Path) -> str:
    groups: dict[str, list[Points]] = defaultdict(list)
    for name, points in cases(folder):
        groups[name].append(points)
    return table(["pairs", "count", "called a bound", "median error, mm", "median claim, mm", "covered, %",
                  "gross errors", "unseen"], [row(name, group) for name, group in groups.items()])
