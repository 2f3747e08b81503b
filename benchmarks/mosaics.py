"""Mosaics: accuracy on tiles cut from a known scene, the real sets' residuals, and the growth of time."""

from __future__ import annotations

import csv
import json
import time
from pathlib import Path

import numpy as np
import tifffile
from scipy import fft, ndimage
from skimage.registration import phase_cross_correlation

from kernels import java
from pages import table
from suites import PAIRS
from tools import ISOPHASE, timed

REAL = PAIRS.parent / "tiles"

# A larger mosaic repeats its scene, eight tiles further on.
LONGEST_SCENE = 3600


def scene(shape: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Texture at every scale, as tissue has it, seen through a slight blur."""
    frequencies = np.meshgrid(*[fft.fftfreq(n) for n in shape[:-1]], fft.rfftfreq(shape[-1]),
                              indexing="ij", sparse=True)
    radius = np.sqrt(sum(f * f for f in frequencies)).astype(np.float32)
    spectrum = fft.rfftn(random.standard_normal(tuple(shape), np.float32))
    field = fft.irfftn(spectrum * np.exp(-12 * radius**2) / (radius + 0.01)**(len(shape) / 2), tuple(shape))
    return 2000 * np.exp(0.35 * field / field.std())


def cut(folder: Path, counts: tuple[int, ...], size: tuple[int, ...], seed: int, noise: float = 0.1) -> np.ndarray:
    """Writes shaded, noisy tiles that share 15 %, under shuffled numbers. Returns their places, x first.

    The table beside them has each position up to 3 pixels off."""
    random = np.random.default_rng(seed)
    step = np.round(0.85 * np.array(size))
    extent = np.minimum(step * (np.array(counts) - 1) + size + 16, LONGEST_SCENE)
    whole = scene(np.array([fft.next_fast_len(int(n)) for n in extent]), random)
    nominal = random.permutation(np.array(list(np.ndindex(counts))) * step + 8)
    places = nominal + random.uniform(-3, 3, nominal.shape)
    y, x = np.meshgrid(np.linspace(-1, 1, size[-2]), np.linspace(-1, 1, size[-1]), indexing="ij")
    shading = 1 - 0.2 * ((x - 0.1)**2 + y**2) + 0.05 * y
    (folder / "tiles").mkdir(parents=True)
    lines = ["name," + ",".join("xyz"[:len(size)])]
    for number, place in enumerate(places):
        start = place.astype(int) - 4
        part = whole[np.ix_(*[(first + np.arange(n + 8)) % period
                              for first, n, period in zip(start, size, whole.shape)])]
        tile = ndimage.shift(part, start + 4 - place, order=3)[(slice(4, -4),) * len(size)]
        tile = tile * shading * random.uniform(0.9, 1.1) + random.normal(0, noise * 2000, size)
        tifffile.imwrite(folder / f"tiles/{number}.tif", np.clip(tile, 0, None).astype(np.uint16), imagej=True,
                         metadata={"axes": "ZYX"[-len(size):]})
        lines.append(f"tiles/{number}.tif," + ",".join(map(str, nominal[number, ::-1])))
    (folder / "positions.csv").write_text("\n".join(lines) + "\n")
    return places[:, ::-1]


def stitched(source: Path, folder: Path, truth: np.ndarray) -> tuple[float, int, float, float]:
    """The largest error once the mean is taken away, the aligned tiles, seconds and megabytes."""
    cost = timed([ISOPHASE, "stitch", source, "-o", folder / "out", "--force"], folder, allowed=(0, 3))
    with open(folder / "out/tiles.csv", encoding="utf-8-sig") as file:
        rows = sorted(csv.DictReader(file), key=lambda row: int(Path(row["name"]).stem))
    errors = np.array([[float(row[axis]) for axis in "xyz"[:truth.shape[1]]] for row in rows]) - truth
    worst = float(np.linalg.norm(errors - errors.mean(0), axis=1).max())
    return worst, sum(row["verdict"] == "aligned" for row in rows), *cost


def accuracy(folder: Path) -> str:
    rows = []
    for title, counts, size, source in (("4 × 4 of 256², shuffled, no positions", (4, 4), (256, 256), "tiles"),
                                        ("3 × 3 of 128² × 32, with positions", (1, 3, 3), (32, 128, 128),
                                         "positions.csv")):
        runs = []
        for seed in range(3):
            case = folder / f"{len(size)}-{seed}"
            runs.append(stitched(case / source, case, cut(case, counts, size, seed)))
        worst, aligned, seconds, _ = np.array(runs).T
        rows.append([title, worst.max(), f"{aligned.sum():.0f} of {3 * np.prod(counts)}", np.median(seconds)])
    return table(["tiles, in three seeded cases", "largest error in pixels", "aligned", "seconds"], rows)


def real(folder: Path) -> str:
    rows = []
    for name in ("tissue", "rock", "electron"):
        seconds, _ = timed([ISOPHASE, "stitch", REAL / name, "-o", folder / name], folder, allowed=(0, 3))
        result = json.loads((folder / name / "result.json").read_text())
        kept = [link for link in result["links"] if link["kept"]]
        rows.append([name, len(result["tiles"]), result["verdict"], result["model"], len(kept),
                     max(link["residual"] for link in kept), max(link["seam"] for link in kept), seconds])
    return table(["set", "tiles", "verdict", "model", "links", "largest residual", "worst seam", "seconds"], rows)


def peer_links(folder: Path, truth: np.ndarray, upsampling: int) -> tuple[float, float]:
    """scikit-image's milliseconds for an overlap in memory, and its median error."""
    nominal = np.loadtxt(folder / "positions.csv", delimiter=",", skiprows=1, usecols=(1, 2)).astype(int)
    seconds, errors = 0.0, []
    for link in json.loads((folder / "out/result.json").read_text())["links"]:
        a, b = (int(Path(link[end]).stem) for end in ("from", "to"))
        step = nominal[b] - nominal[a]
        parts = []
        for number, (x, y) in ((a, step), (b, -step)):
            tile = tifffile.imread(folder / f"tiles/{number}.tif")
            parts.append(tile[max(y, 0):tile.shape[0] + min(y, 0), max(x, 0):tile.shape[1] + min(x, 0)])
        start = time.process_time()
        shift = phase_cross_correlation(*parts, upsample_factor=upsampling)[0]
        seconds += time.process_time() - start
        errors.append(np.linalg.norm(step + shift[::-1] - truth[b] + truth[a]))
    return 1000 * seconds / len(errors), float(np.median(errors))


def growth(folder: Path) -> str:
    rows = []
    for counts in ((10, 25), (20, 25), (40, 25)):
        case = folder / str(counts[0])
        truth = cut(case, counts, (512, 512), 1, noise=0.03)
        worst, aligned, seconds, megabytes = stitched(case / "positions.csv", case, truth)
        rows.append([len(truth), aligned, worst, seconds, 1000 * seconds / len(truth), round(megabytes)])
    ours = float(java("org.isophase.job.stitch.internal.LinkSpeed", case / "positions.csv"))
    theirs = [[f"scikit-image, to 1/{n} pixel", *peer_links(case, truth, n)] for n in (100, 10)]
    errors = [np.linalg.norm(link["offset"][:2] - truth[int(Path(link["to"]).stem)]
                             + truth[int(Path(link["from"]).stem)])
              for link in json.loads((case / "out/result.json").read_text())["links"]]
    return (table(["tiles of 512²", "aligned", "largest error in pixels", "seconds", "ms a tile", "MB"], rows) + "\n"
            + table(["links of the 1,000 tiles", "ms a link on one thread", "median error in pixels"],
                    [["Isophase", ours, np.median(errors)], *theirs]))
