"""Whole jobs: a cohort, a series, a fusion, and the growth of time and memory."""

from __future__ import annotations

import json
import os
import time
import zlib
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np
from matplotlib.figure import Figure
from scipy import fft, ndimage

from geometry import Volume, linear, read_itk_text
from pages import picture, table
from scoring import attempt
from suites import HEAD, Case, Maker, distance_to, rigid
from tools import ISOPHASE, timed


def batch(folder: Path) -> str:
    """Rows share nothing, so one pair serves for all."""
    case = next(rigid(Maker(HEAD, folder, 1), 1))
    elastix = float(np.median([attempt("elastix", case).seconds for _ in range(3)]))
    rows = [["elastix, one pair", elastix, 1.0]]
    for count, repeats in ((10, 3), (40, 1)):
        (folder / "pairs.csv").write_text("fixed,moving\n" + f"{case.fixed},{case.moving}\n" * count)
        seconds = float(np.median([timed([ISOPHASE, "batch", folder / "pairs.csv", "-o", folder / f"out{count}-{run}"],
                                         folder)[0] for run in range(repeats)])) / count
        rows.append([f"`batch` of {count}", seconds, elastix / seconds])
    packed = [path.read_bytes() for path in (case.fixed, case.moving)]
    start = time.perf_counter()
    zlib.compress([zlib.decompress(data, 31) for data in packed][0], 1)
    seconds = time.perf_counter() - start
    rows.append(["zlib alone on one core: inflating two scans, deflating one", seconds, elastix / seconds])
    return table(["run", "seconds for each pair", "times as fast as elastix"], rows)


def stabilize(folder: Path) -> str:
    """A head that wanders by up to 0.3 degrees and 0.3 mm a frame, at 34 dB."""
    maker = Maker(HEAD, folder, 1)
    scan, grid = maker.blurred((3, 3, 3)), maker.source.grid((64, 64, 34), (3, 3, 3))
    spline, points = ndimage.spline_filter(scan.data), grid.eight_points()
    poses, frames = [np.eye(4)], []
    for _ in range(200):
        indices = linear(np.linalg.inv(poses[-1] @ scan.affine))(grid.all_points())
        frame = ndimage.map_coordinates(spline, indices.T, prefilter=False).reshape(grid.shape)
        frames.append(np.abs(frame + maker.random.normal(0, np.sqrt(np.mean(frame**2)) / 50, frame.shape)))
        poses.append(maker.motion(*maker.random.uniform(0, 0.3, 2)) @ poses[-1])
    rows = []
    for repeats in (1, 4):
        # Forth and back, so that a longer series has no jump.
        order = ([*range(200), *range(199, -1, -1)] * repeats)[:200 * repeats]
        series = Volume(np.stack([frames[i] for i in order], -1), grid.affine).write(folder / "series.nii.gz")
        cost = timed([ISOPHASE, "stabilize", series, "-o", folder / "out", "--force"], folder)
        errors = [distance_to(linear(poses[i])(points))(read_itk_text(folder / f"out/transforms/{n:04}.tfm")(points))
                  for n, i in enumerate(order)]
        rows.append([f"`stabilize`, {len(order)} frames", np.median(errors), max(errors), cost[0], round(cost[1])])
    first = Volume(frames[0], grid.affine).write(folder / "first.nii.gz")
    tries = [attempt("elastix", Case("", "rigid", first, Volume(frames[i], grid.affine).write(folder / "frame.nii.gz"),
                                     points, distance_to(linear(poses[i])(points)), 1)) for i in range(24, 200, 25)]
    rows.append([f"elastix, {len(tries)} frames one by one; time scaled to 200",
                 np.median([one.error for one in tries]), max(one.error for one in tries),
                 200 * np.mean([one.seconds for one in tries]), round(tries[0].megabytes)])
    return table(["run", "median error (mm)", "worst", "seconds", "MB"], rows)


def scaling(folder: Path) -> str:
    maker = Maker(HEAD, folder, 1)
    motion, costs = maker.motion(10, 10), []
    for spacing in (2, 2 / 10 ** (1 / 3)):
        grid = maker.source.grid(tuple(round(side / spacing) for side in (192, 224, 192)), (spacing,) * 3)
        case = maker.moved("", "rigid", maker.blurred((spacing,) * 3), grid, motion, 1)
        costs.append([attempt("isophase", replace(case, model=model)) for model in ("rigid", "deformable")])
    rows = []
    for model, small, large in zip(("rigid", "deformable"), *costs):
        command = [ISOPHASE, "register", case.fixed, case.moving, "-o", folder / "out", "--force", "--model", model]
        stages, wholes = [], []
        for count in (1, 2) * 5:
            timed([*command, "--threads", str(count)], folder)
            stages.append(json.loads((folder / "out/result.json").read_text())["stages"][0]["seconds"])
            cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:count]))
            wholes.append(timed(["taskset", "--cpu-list", cores, *command], folder)[0])
        rows.append([model, small.seconds, large.seconds, large.seconds / small.seconds, round(small.megabytes),
                     round(large.megabytes), large.megabytes / small.megabytes,
                     *(median(times[::2]) / median(times[1::2]) for times in (stages, wholes))])
    return table(["model", "seconds at 1 M voxels", "at 10 M", "growth", "MB at 1 M", "at 10 M", "growth",
                  "the method, 2 threads over 1", "the process, 2 cores over 1"], rows)


def fusion(folder: Path) -> str:
    """Three scans with a quarter of k-space along one axis, each shifted, scaled and noisy, from a 128^3 head."""
    maker = Maker(HEAD, folder, 1)
    scan, grid = maker.blurred((1.75,) * 3), maker.source.grid((128,) * 3, (1.75,) * 3)
    truth = scan.onto(grid).data
    frequencies = np.meshgrid(*[fft.fftfreq(128)] * 3, indexing="ij", sparse=True)
    spectra, bands, paths = [], [], []
    for axis, gain in enumerate((1, 2.5, 0.6)):
        shift = maker.random.uniform(-2, 2, 3) * (axis > 0)
        moved = scan.onto(grid, linear(np.block([[np.eye(3), -grid.affine[:3, :3] @ shift[:, None]], [0, 0, 0, 1]])))
        bands.append(np.abs(frequencies[axis]) < 1 / 8)
        thick = fft.ifftn(fft.fftn(moved.data) * bands[-1]).real.take(range(0, 128, 4), axis)
        thick += maker.random.normal(0, 5, thick.shape)
        stretch = np.diag([4.0 if n == axis else 1.0 for n in range(4)])
        paths.append(Volume(gain * thick, grid.affine @ stretch).write(folder / f"{axis}.nii.gz", np.float32))
        ramp = np.exp(2j * np.pi * sum(k * d for k, d in zip(frequencies, shift)))
        spectra.append(4 * np.concatenate([fft.fftn(thick)] * 4, axis) * bands[-1] * ramp)
    seconds = timed([ISOPHASE, "fuse", *paths, "-o", folder / "out"], folder)[0]
    alone = [fft.ifftn(spectrum).real for spectrum in spectra]
    images = {"`fuse`": Volume.read(folder / "out/fused.nii.gz").data,
              "fusion that knows the shifts and scales": fft.ifftn(sum(spectra) / np.maximum(1, sum(bands))).real,
              "the plain average, aligned": np.mean(alone, 0)} | {f"scan {n + 1}": one for n, one in enumerate(alone)}
    figure = Figure(figsize=(11, 4.8), layout="tight")
    shown = {f"scan {n + 1}": one for n, one in enumerate(alone)} | {"fused": images["`fuse`"], "truth": truth}
    for column, (label, image) in zip(figure.subplots(2, 5).T, shown.items()):
        for axes, plane in zip(column, (image[:, :, 64], image[:, 64])):
            axes.imshow(plane.T, "gray", origin="lower", vmin=0, vmax=800)
            axes.axis("off")
        column[0].set_title(label)
    return (table(["image", "rms error, of a range of 1000"],
                  [[name, np.sqrt(np.mean((image - truth) ** 2))] for name, image in images.items()])
            + f"\n`fuse` took {seconds:.1f} s.\n\n" + picture("fusion", "The fused volume beside its inputs", figure))
