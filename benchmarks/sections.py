"""Serial sections, staining rounds and light-sheet views: accuracy on a known truth, time and memory."""

from __future__ import annotations

import csv
import json
import os
import re
from collections.abc import Callable
from pathlib import Path

import nibabel as nib
import numpy as np
import tifffile
import zarr
from scipy import ndimage

from large import PIXEL, plane, to_moving
from pages import table
from suites import HEAD
from tools import ISOPHASE, timed

Mapping = Callable[[np.ndarray], np.ndarray]
"""Takes points (n, 2), x first, to others."""

SIDE = 256
ROUND_EDGE = 16384


def costed(words: list[object], folder: Path) -> tuple[float, int]:
    """Seconds of the processors, and megabytes."""
    before = sum(os.times()[2:4])
    _, megabytes = timed([ISOPHASE, *words, "-o", folder / "out", "--force"], folder, allowed=(0, 3))
    return sum(os.times()[2:4]) - before, round(megabytes)


def turn(angle: float) -> np.ndarray:
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])


def mounting(random: np.random.Generator, centre: np.ndarray, bend: float) -> Mapping:
    """From a section to its slice of the volume: any turn, a shift, and waves of `bend` pixels rms."""
    rotation, shift = turn(random.uniform(-np.pi, np.pi)), random.uniform(-8, 8, 2)
    waves, phases = random.normal(0, 2 * np.pi / 200, (2, 12)), random.uniform(0, 2 * np.pi, 12)
    heights = random.normal(0, bend / np.sqrt(12), (12, 2))
    return lambda points: (points - SIDE / 2) @ rotation + centre + shift + np.sin(points @ waves + phases) @ heights


def cut(folder: Path, slices: np.ndarray, bend: float, seed: int) -> list[Mapping]:
    random = np.random.default_rng(seed)
    pixels = np.indices((SIDE, SIDE))[::-1].reshape(2, -1).T
    (folder / "sections").mkdir(parents=True)
    mountings = [mounting(random, np.array(slices.shape[:0:-1]) / 2, bend) for _ in slices]
    for number, (values, to_slice) in enumerate(zip(slices, mountings)):
        seen = ndimage.map_coordinates(values, to_slice(pixels).T[::-1]) * random.uniform(0.85, 1.15)
        seen = np.clip(seen + random.normal(10, 2, len(seen)), 0, 255).astype("u1")
        tifffile.imwrite(folder / f"sections/{number}.tif", seen.reshape(SIDE, SIDE))
    return mountings


def stored(stem: Path) -> Mapping:
    """A transform of pictures, from a result's folder."""
    if stem.with_suffix(".tfm").exists():
        values = np.array(re.findall(r"^Parameters:(.*)", stem.with_suffix(".tfm").read_text(), re.M)[0].split(), float)
        return lambda points: points @ values[:4].reshape(2, 2).T + values[4:]
    offsets = np.squeeze(nib.load(stem.with_suffix(".nii.gz")).get_fdata())
    return lambda points: points + np.stack(
        [ndimage.map_coordinates(offsets[..., axis], points.T, order=1, mode="nearest") for axis in range(2)], 1)


def distance(out: Path, slices: np.ndarray, mountings: list[Mapping]) -> float:
    """The mean distance of the tissue from its true place, after the one rigid motion that is best for all sections."""
    height, width = tifffile.imread(out / "stacked.ome.tif", key=0).shape
    lattice = np.mgrid[:width:6, :height:6].reshape(2, -1).T.astype(float)
    found, true = [], []
    for number, (values, to_slice) in enumerate(zip(slices, mountings)):
        source = to_slice(stored(out / f"transforms/{number:04}")(lattice))
        tissue = ndimage.map_coordinates(values, source.T[::-1], order=1) > 20
        found.append(lattice[tissue])
        true.append(source[tissue])
    a, b = (points - points.mean(0) for points in map(np.concatenate, (found, true)))
    left, _, right = np.linalg.svd(a.T @ b)
    return float(np.linalg.norm(a @ left @ right - b, axis=1).mean())


def aligned(out: Path) -> int:
    with open(out / "sections.csv", encoding="utf-8-sig") as file:
        return sum(row["verdict"] == "aligned" for row in csv.DictReader(file))


def head(axis: int, places: np.ndarray) -> np.ndarray:
    volume = np.moveaxis(nib.load(HEAD).get_fdata(dtype=np.float32), axis, 0)
    return np.array([volume[int(at)] * (1 - at % 1) + volume[int(at) + 1] * (at % 1) for at in places])


def bent(folder: Path) -> str:
    rows = []
    for axis, (title, first) in enumerate((("sagittal", 50), ("coronal", 95), ("axial", 70))):
        slices, case = head(axis, first + np.arange(24.0)), folder / title
        mountings = cut(case, slices, 3, axis)
        row: list[object] = [title]
        for model in ("rigid", "deformable"):
            seconds, _ = costed(["stack", case / "sections", "--model", model], case)
            row += [distance(case / "out", slices, mountings), seconds]
        rows.append([*row, f"{aligned(case / 'out')} of {len(slices)}"])
    return table(["sections", "rigid: pixels off", "seconds", "deformable: pixels off", "seconds", "aligned"], rows)


def growth(folder: Path) -> str:
    rows = []
    for count in (20, 200):
        slices, case = head(1, 108 + 0.5 * (np.arange(count) - count / 2)), folder / str(count)
        mountings = cut(case, slices, 0, count)
        seconds, megabytes = costed(["stack", case / "sections"], case)
        rows.append([count, aligned(case / "out"), distance(case / "out", slices, mountings), seconds, megabytes])
    return table(["sections of 256²", "aligned", "pixels off", "seconds", "MB"], rows)


def rounds(folder: Path, edge: int = ROUND_EDGE) -> str:
    """The later rounds are turned and shifted against the first."""
    stores = [plane(folder / f"round{number}.ome.zarr", edge, number > 0) for number in range(3)]
    seconds, megabytes = costed(["merge", *stores, "--format", "zarr"], folder)
    corners = np.array([[0, 0], [1, 0], [0, 1], [1, 1]]) * (edge - 1)
    found = stored(folder / "out/transforms/0001")(corners * PIXEL) / PIXEL
    window = zarr.open_group(str(folder / "out/merged.ome.zarr"), "r")["0"][..., edge // 4:edge // 4 + 512, :edge // 2]
    assert np.corrcoef(window.reshape(3, -1)).min() > 0.9, "the merged channels do not show the same"
    return table(["rounds", "verdict", "worst corner (pixels)", "seconds", "MB"],
                 [[f"3 of {edge:,}²", json.loads((folder / "out/result.json").read_text())["verdict"],
                   np.linalg.norm(found - to_moving(corners, edge), axis=1).max(), seconds, megabytes]])
