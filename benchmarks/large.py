"""Images beyond memory: two OME-Zarr planes, turned by 3 degrees, in a heap of 256 MB.

Run on its own, `large.py FOLDER EDGE...` keeps the planes in the folder and prints the table.
"""

from __future__ import annotations

import json
import os
import shutil
import sys
from pathlib import Path

import numcodecs
import numpy as np
import zarr

from pages import table
from tools import ISOPHASE, timed

EDGES = (16384, 51811)
CHUNK = 512
PIXEL = 0.0005
ANGLE = np.radians(3)
TURN = np.array([[np.cos(ANGLE), -np.sin(ANGLE)], [np.sin(ANGLE), np.cos(ANGLE)]])
SHIFT = np.array([137.3, -81.6])
# The specimen is Gaussian spots of these widths, which each plane evaluates at its own pixels.
FINEST, WIDTHS = 1.5, (8, 32, 128, 512)


def to_moving(points: np.ndarray, edge: int) -> np.ndarray:
    return (points - edge / 2) @ TURN.T + edge / 2 + SHIFT


def spots(edge: int, width: float) -> np.ndarray:
    """Rows of x, y, width and height, in the fixed plane and around it."""
    random = np.random.default_rng(int(10 * width))
    count = int((1.2 * edge / (16 * width)) ** 2) + 20
    return np.column_stack([random.uniform(-0.1 * edge, 1.1 * edge, (count, 2)), np.full(count, width),
                            random.uniform(300, 1500, count)])


def near(some: np.ndarray, axis: int, start: int) -> np.ndarray:
    return some[np.abs(some[:, axis] - start - CHUNK / 2) < CHUNK / 2 + 4 * some[:, 2]]


def profiles(pixels: np.ndarray, some: np.ndarray, axis: int) -> np.ndarray:
    squares = np.float32((pixels - some[:, axis, None]) / some[:, 2, None]) ** 2
    return np.where(squares < 16, np.exp(-0.5 * np.minimum(squares, 16)), np.float32(0))


def chunk(fine: np.ndarray, wide: np.ndarray, left: int, top: int) -> np.ndarray:
    pixels = np.arange(CHUNK)
    values = (profiles(top + pixels, wide, 1).T * wide[:, 3].astype("f4")) @ profiles(left + pixels, wide, 0)
    xs, ys = (np.rint(fine[:, axis, None]).astype(int) + np.arange(-5, 6) for axis in (0, 1))
    stamps = (fine[:, 3, None] * profiles(ys, fine, 1))[:, :, None] * profiles(xs, fine, 0)[:, None, :]
    side = CHUNK + 32
    places = (ys - top + 16)[:, :, None] * side + (xs - left + 16)[:, None, :]
    return values + np.bincount(places.ravel(), stamps.ravel(), side * side).reshape(side, side)[16:-16, 16:-16]


def plane(store: Path, edge: int, moved: bool) -> Path:
    """One level only, so that the overview must be made too."""
    if (store / ".zattrs").exists():
        return store
    fine, wide = spots(edge, FINEST), np.concatenate([spots(edge, width) for width in WIDTHS])
    for some in (fine, wide) if moved else ():
        some[:, :2] = to_moving(some[:, :2], edge)
    random = np.random.default_rng(int(moved))
    noise = random.normal(400, 20, 8 * CHUNK**2).astype("f4")
    group = zarr.open_group(str(store), "w")
    array = group.zeros("0", shape=(edge, edge), chunks=CHUNK, dtype="<u2", dimension_separator="/",
                        compressor=numcodecs.Blosc("lz4", 5, 1))
    for top in range(0, edge, CHUNK):
        band = near(fine, 1, top), near(wide, 1, top)
        for left in range(0, edge, CHUNK):
            values = chunk(near(band[0], 0, left), near(band[1], 0, left), left, top)
            values += noise[random.integers(7 * CHUNK**2):][:CHUNK**2].reshape(CHUNK, CHUNK)
            array[top:top + CHUNK, left:left + CHUNK] = values.astype("u2")[:edge - top, :edge - left]
    group.attrs["multiscales"] = [{
        "version": "0.4", "axes": [{"name": name, "type": "space", "unit": "millimeter"} for name in "yx"],
        "datasets": [{"path": "0", "coordinateTransformations": [{"type": "scale", "scale": [PIXEL, PIXEL]}]}]}]
    return store


def measure(folder: Path, edge: int) -> list[object]:
    fixed, moving = (plane(folder / f"{name}{edge}.ome.zarr", edge, name == "moving") for name in ("fixed", "moving"))
    out = folder / f"out{edge}"
    before = os.times()
    seconds, megabytes = timed(["env", "ISOPHASE_JAVA_OPTS=-Xmx256m", ISOPHASE, "register", fixed, moving,
                                "-o", out, "--force"], folder)
    processor = sum(os.times()[2:4]) - sum(before[2:4])
    corners = np.array([[0, 0], [1, 0], [0, 1], [1, 1]]) * (edge - 1)
    matrix = np.array(json.loads((out / "result.json").read_text())["fixedToMoving"])
    found = corners @ matrix[:2, :2].T + matrix[:2, 2] / PIXEL
    error = np.linalg.norm(found - to_moving(corners, edge), axis=1).max()
    window = np.s_[edge // 8:edge // 8 + 1024, -edge // 8 - 1024:-edge // 8]
    pieces = [zarr.open_group(str(store), "r")["0"][window].ravel() for store in (fixed, out / "registered.ome.zarr")]
    assert np.corrcoef(*pieces)[0, 1] > 0.95, "the registered image does not show the fixed one"
    return [f"{edge:,}²", error, seconds, processor, round(megabytes)]


def large(folder: Path, edges: tuple[int, ...] = EDGES, keep: bool = False) -> str:
    rows = []
    for edge in edges:
        rows.append(measure(folder, edge))
        for made in () if keep else folder.glob(f"*[a-z]{edge}*"):
            shutil.rmtree(made)
    return table(["pixels", "worst corner (pixels)", "seconds", "seconds of the processors", "MB"], rows)


if __name__ == "__main__":
    print(large(Path(sys.argv[1]), tuple(map(int, sys.argv[2:])), True))
