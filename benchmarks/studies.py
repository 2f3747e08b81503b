"""Whole studies on eight mice with published labels: a template, and each mouse labelled from the others."""

from __future__ import annotations

import json
import resource
import subprocess
import time
from itertools import combinations
from pathlib import Path

import numpy as np

from geometry import Volume, read_displacement
from pages import table
from suites import DATA
from tools import ISOPHASE

MICE = DATA / "groups/mouse_brains"
NAMES = [f"mouse{number}" for number in range(1, 9)]


def scan(name: str) -> Path:
    return MICE / f"{name}.nii.gz"


def labels(name: str) -> Path:
    return MICE / f"{name}_labels.nii.gz"


def cost(*command: str | Path) -> tuple[float, float]:
    """The wall seconds and the processor seconds of a command, which must succeed."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - start, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def dice(first: np.ndarray, second: np.ndarray) -> float:
    """The mean over the structures that either map has."""
    a, b = first.astype(int).ravel(), second.astype(int).ravel()
    length = max(a.max(), b.max()) + 1
    sizes = (np.bincount(a, minlength=length) + np.bincount(b, minlength=length))[1:]
    return float(np.mean(2 * np.bincount(a[a == b], minlength=length)[1:][sizes > 0] / sizes[sizes > 0]))


def mutual_dice(maps: list[np.ndarray]) -> float:
    return float(np.mean([dice(first, second) for first, second in combinations(maps, 2)]))


def judged(result: Path) -> tuple[float, float]:
    """The Dice between the mice in a template's space, and their mean deformation beyond affine, in voxels."""
    template = Volume.read(result / "template.nii.gz")
    points = template.all_points()
    moved = [read_displacement(result / "images" / name / "displacement.nii.gz")(points) for name in NAMES]
    maps = [Volume.read(labels(name)).sample(own, order=0) for name, own in zip(NAMES, moved)]
    brain = np.mean([one > 0 for one in maps], 0) > 0.5
    places = np.c_[points[brain], np.ones(brain.sum())]
    rests = []
    for own in moved:
        affine = np.linalg.lstsq(places, own[brain], rcond=None)[0]
        rests.append((own[brain] - places @ affine) @ np.linalg.inv(affine[:3]))
    return mutual_dice(maps), float(np.linalg.norm(np.mean(rests, 0), axis=1).mean() / template.spacing.mean())


def template(folder: Path) -> str:
    """Both tools at their defaults. MRtrix takes half an hour of processor time or more."""
    (folder / "mice").mkdir()
    for name in NAMES:
        (folder / "mice" / scan(name).name).symlink_to(scan(name).resolve())
    ours = cost(ISOPHASE, "template", folder / "mice", "-o", folder / "out")
    theirs = cost("population_template", folder / "mice", folder / "mrtrix.nii.gz", "-warp_dir", folder / "warps",
                  "-linear_no_pause", "-scratch", folder)
    for name in NAMES:
        cost("mrtransform", labels(name), folder / f"{name}.nii", "-warp_full", folder / f"warps/{name}.mif",
             "-template", folder / "mrtrix.nii.gz", "-interp", "nearest")
    rounds = len(json.loads((folder / "out/result.json").read_text())["rounds"])
    overlap, left = judged(folder / "out")
    peer = mutual_dice([Volume.read(folder / f"{name}.nii").data for name in NAMES])
    return table(["tool", "Dice between the mice", "mean deformation left (voxels)", "seconds", "processor seconds"],
                 [[f"`template`, {rounds} rounds", f"{overlap:.3f}", left, *ours],
                  ["MRtrix's `population_template`", f"{peer:.3f}", "", *theirs]])


def label(folder: Path) -> str:
    scores, seconds = [], []
    for name in NAMES:
        seconds.append(cost(ISOPHASE, "label", scan(name), "--atlases", MICE, "-o", folder / name)[0])
        scores.append(dice(Volume.read(folder / name / "labels.nii.gz").data, Volume.read(labels(name)).data))
    return table(["mouse", *(name[-1] for name in NAMES), "mean"],
                 [["Dice", *(f"{score:.3f}" for score in [*scores, np.mean(scores)])],
                  ["seconds", *(round(value) for value in [*seconds, float(np.mean(seconds))])]])
