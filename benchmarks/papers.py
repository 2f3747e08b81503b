"""The experiments of the papers, each run through `isophase batch`."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import ndimage
from scipy.spatial.transform import Rotation

from geometry import Volume, about, linear
from pages import plots, table
from suites import HEAD, PAPER_SHAPE, PAPER_SPACING, TABLE_3, Maker, distance_to
from tools import ISOPHASE, timed


@dataclass(frozen=True)
class Found:
    matrix: np.ndarray
    seconds: float
    figures: dict[str, float]


class Trials:
    """Pairs with known motions. The volumes may be their own masks."""

    def __init__(self, folder: Path, masked: bool = False) -> None:
        self.folder, self.masked = folder, masked
        self.maker = Maker(HEAD, folder, 1)
        self.truths: list[np.ndarray] = []

    def add(self, fixed: Volume, moving: Volume, truth: np.ndarray, snr_db: float = np.inf) -> None:
        for side, volume in (("f", fixed), ("m", moving)):
            noise = self.maker.random.normal(0, np.sqrt(np.mean(fixed.data**2)) / 10 ** (snr_db / 20), volume.shape)
            Volume(volume.data + noise, volume.affine).write(self.folder / f"{side}{len(self.truths)}.nii")
        self.truths.append(truth)

    def run(self, options: str) -> list[Found]:
        copies = 2 if self.masked else 1
        header = ",".join(["name", "fixed,moving", "fixed-mask,moving-mask"][:1 + copies])
        rows = [f"{n}" + f",f{n}.nii,m{n}.nii" * copies for n in range(len(self.truths))]
        (self.folder / "pairs.csv").write_text("\n".join([header, *rows]))
        timed([ISOPHASE, "batch", self.folder / "pairs.csv", "-o", self.folder / "out", *options.split()],
              self.folder, allowed=(0, 3))
        results = [json.loads((self.folder / f"out/{n}/result.json").read_text()) for n in range(len(rows))]
        return [Found(np.array(result["fixedToMoving"]), result["stages"][0]["seconds"],
                      {figure["name"]: figure["value"] for figure in result["stages"][0]["evidence"]})
                for result in results]

    def errors(self, matrices: list[np.ndarray], points: np.ndarray) -> np.ndarray:
        return np.array([distance_to(linear(truth)(points))(linear(matrix)(points))
                         for truth, matrix in zip(self.truths, matrices)])


def hosvd(folder: Path) -> str:
    trials, levels = Trials(folder), [30, 20, 10, 0, -10]
    maker = trials.maker
    scan, grid = maker.blurred((3, 3, 3)), maker.source.grid((64, 72, 64), (3, 3, 3))
    fixed, motions = scan.onto(grid), [maker.motion(0, maker.random.uniform(1, 8)) for _ in range(6)]
    moved = [scan.onto(grid, linear(np.linalg.inv(motion))) for motion in motions]
    for level in levels:
        for moving, motion in zip(moved, motions):
            trials.add(fixed, moving, motion, level)
    curves, rows = {}, []
    for name, options in {"hosvd as published": "hosvd --set hosvd.weighted=false", "hosvd": "hosvd",
                          "mutual information": "intensity",
                          "correlation": "intensity --set intensity.measure=correlation"}.items():
        found = trials.run(f"--model translation --method {options}")
        errors = np.median(trials.errors([one.matrix for one in found], grid.eight_points()).reshape(5, -1), 1)
        curves[name] = (levels, errors)
        rows.append([name, *errors, np.median([one.seconds for one in found])])
    return (table(["method", *[f"mm at {level} dB" for level in levels], "seconds"], rows) + "\n"
            + plots("hosvd", "Error against noise", ("signal to noise (dB)", "median error (mm)", curves), log=True))


def cpcm(folder: Path) -> str:
    """The moving scan is moved by its header, so that the whole head stays in view."""
    trials, each = Trials(folder), 12
    maker = trials.maker
    scan = maker.blurred(PAPER_SPACING).onto(maker.source.grid(PAPER_SHAPE, PAPER_SPACING))
    motions = [maker.motion(*row) for row in TABLE_3 for _ in range(each)]
    for degrees, distance in ((10, 30), (25, 20)):
        plain = about(scan.centre, Rotation.from_rotvec(np.radians(degrees) * np.ones(3) / 3**0.5).as_matrix(),
                      np.array([distance, 0, 0]))
        # Turning the motion's frame is the same as turning the method's axes.
        turns = [maker.motion(maker.random.uniform(0, 180), 0) for _ in range(each)]
        motions += [turn @ plain @ np.linalg.inv(turn) for turn in turns]
    for motion in motions:
        trials.add(scan, Volume(scan.data, motion @ scan.affine), motion, 26)
    before = trials.errors([np.eye(4)] * len(motions), scan.eight_points())
    groups = np.array_split(np.argsort(before), 8)
    middles = [before[group].mean() for group in groups]
    errors, success, steps = {}, {}, {}
    once = "--set cpcm.restarts=0 --set cpcm.sub-voxel=false"
    for name, options in {"as published": f"{once} --set cpcm.published=true", "ours, one start and whole voxels": once,
                          "our default": ""}.items():
        found = trials.run(f"--method cpcm {options}")
        errors[name] = trials.errors([one.matrix for one in found], scan.eight_points())
        success[name] = (middles, [100 * np.mean(errors[name][group] < 10) for group in groups])
        steps[name] = (middles, [np.mean([found[i].figures["steps"] for i in group]) for group in groups])
    rows = [[f"table 3, {row[0]}° and {row[1]} mm: solved", f"{claim} %",
             *[f"{np.sum(found.reshape(8, -1)[n] < 10)} of {each}" for found in errors.values()]]
            for n, (row, claim) in enumerate(zip(TABLE_3, (100, 97.7, 97.3, 89.7, 100, 90.3)))]
    rows += [[f"table 1, {label}: mean error", f"{claim} mm",
              *[f"{found.reshape(8, -1)[n].mean():.1f} mm" for found in errors.values()]]
             for n, label, claim in ((6, "10° and 30 mm", 2.0), (7, "25° and 20 mm", 5.0))]
    across = "initial misregistration (mm)"
    return (table(["experiment", "the paper", *errors], rows) + "\n"
            + plots("cpcm", "Success and steps against the initial misregistration",
                    (across, "solved (%)", success | {"the paper: at least": ([0, 100], [90, 90])}),
                    (across, "steps", steps)))


def axes(folder: Path) -> str:
    """A brain in slices of 3 mm, each outlined by its radius at 360 angles."""
    trials, each, noises = Trials(folder, masked=True), 8, [1, 2, 4, 6]
    brain = Volume.read(HEAD.with_name("ch2bet.nii.gz"))
    scan = brain.onto(brain.grid((128, 144, 60), (1.5, 1.5, 3)), order=1)
    x, y = np.indices(scan.data.shape[:2]) - np.array(ndimage.center_of_mass(scan.data > 0))[:2, None, None]
    radius, angle = 1.5 * np.hypot(x, y), np.degrees(np.arctan2(y, x)).astype(int) % 360
    outlines = ndimage.maximum_filter1d([ndimage.maximum(radius * (plane > 0), angle, range(360))
                                         for plane in scan.data.transpose(2, 0, 1)], 5, mode="wrap")

    def drawn(noise: float) -> Volume:
        slips = ndimage.zoom(trials.maker.random.normal(0, noise, (len(outlines), 36)), (1, 10), order=1)
        radii = np.where(outlines > 0, outlines + slips, -1)
        return Volume((radius[..., None] <= radii.T[angle]) * (scan.data + 50), scan.affine)

    clean = drawn(0)
    for noise in np.repeat(noises, each):
        trials.add(drawn(noise), drawn(noise), np.eye(4))
    gaps = [step for step in (2, 3, 4, 5) for _ in range(step)]
    for n, step in enumerate(gaps):
        kept = np.diag([1.0, 1, step, 1])
        kept[2, 3] = n % step
        trials.add(clean, Volume(clean.data[..., n % step::step], clean.affine @ kept), np.eye(4))
    centre = clean.world(np.array(ndimage.center_of_mass(clean.data > 0)))
    panels: list[dict] = [{}, {}, {}, {}]
    for mass in ("volume", "outline"):
        found = trials.run(f"--method axes --set axes.mass={mass}")
        shifts = trials.errors([one.matrix for one in found], centre[None])
        turns = np.degrees([Rotation.from_matrix(one.matrix[:3, :3]).magnitude() for one in found])
        for n, errors in enumerate((shifts, turns)):
            panels[n][mass] = (noises, np.sqrt(np.mean(errors[:-len(gaps)].reshape(-1, each) ** 2, 1)))
            panels[2 + n][mass] = ([6, 9, 12, 15], ndimage.maximum(errors[-len(gaps):], gaps, [2, 3, 4, 5]))
    across = ["noise on the outline (mm)"] * 2 + ["distance between slices (mm)"] * 2
    up = ["rms shift (mm)", "rms turn (degrees)", "worst shift (mm)", "worst turn (degrees)"]
    return (table(["mass", "mm at 4 mm of noise", "degrees", "mm with slices 9 mm apart", "degrees", "mm at 15 mm",
                   "degrees"], [[mass, *[panels[n][mass][1][at] for n, at in
                                         ((0, 2), (1, 2), (2, 1), (3, 1), (2, 3), (3, 3))]] for mass in panels[0]])
            + "\n" + plots("axes-noise", "Errors against noisy outlines", *list(zip(across, up, panels))[:2])
            + plots("axes-slices", "Errors against the distance between slices", *list(zip(across, up, panels))[2:]))


def dtcwt(folder: Path) -> str:
    """Random affine motions, whose turn, scale and shear move a point a quarter across as far as their shift does."""
    trials, sizes, each = Trials(folder), [0.5, 1, 2, 4, 6], 5
    random = trials.maker.random
    places = np.indices((64, 64, 64)) - 31.5
    places += [3 * ndimage.zoom(random.normal(size=(4, 4, 4)), 16) for _ in range(3)]
    shells = np.sin(np.abs(places).max(0) * np.pi / 3) > 0
    shell = Volume(ndimage.gaussian_filter(1000.0 * shells * (np.abs(places).max(0) < 21), 0.7), np.eye(4))
    head = trials.maker.blurred((3, 3, 3)).onto(trials.maker.source.grid((72, 80, 68), (3, 3, 3)))
    volumes = {"shell pattern": shell, "MRI": Volume(head.data, np.eye(4))}
    for volume in volumes.values():
        for size in np.repeat(sizes, each):
            motion = about(volume.centre, np.eye(3) + random.normal(0, size / 16 / 6**0.5, (3, 3)),
                           random.normal(0, size / 6**0.5, 3))
            trials.add(volume, volume.onto(volume, linear(np.linalg.inv(motion))), motion)
    points = random.uniform(16, 48, (500, 3))
    true = trials.errors([np.eye(4)] * len(trials.truths), points).reshape(2, -1, each).mean(2)
    found = trials.run("--method dtcwt --model affine")
    errors = np.median(trials.errors([one.matrix for one in found], points).reshape(2, -1, each), 2)
    return (table(["volume", *[f"error at size {size}" for size in sizes]],
                  [[name, *row] for name, row in zip(volumes, errors)]) + "\n"
            + plots("dtcwt", "Error against the true motion", ("true motion (voxels)", "median error (voxels)",
                    {name: (true[n], errors[n]) for n, name in enumerate(volumes)}), log=True))
