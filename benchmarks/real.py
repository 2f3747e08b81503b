"""Isophase and its peers on real pairs, whose truth is published landmarks or labels.

A kind is a folder. It holds a folder for each pair (fixed.*, moving.*, and fixed.csv and moving.csv or fixed_labels.*
and moving_labels.*), or a group (images/, labels/), of which each image is paired with the next.
"""

from __future__ import annotations

import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import fmean

import nibabel as nib
import numpy as np
import scipy.io
from nibabel.affines import apply_affine
from scipy import ndimage
from skimage.io import imread

from geometry import RAS_LPS, Mapping
from pages import table
from suites import DATA, Case, Distance
from tools import ISOPHASE, THREADS, elastix, niftyreg

SIDES = ("fixed", "moving")
# The folder, its name in the manual, and the peers. Our elastix and NiftyReg settings are for volumes only.
VOLUMES = ["ants", "niftyreg", "elastix:ncc"]
PICTURES = ["ants", "ants:cc"]
KINDS = [("lung_4dct", "Lung, CT", VOLUMES), ("liver_4dmri", "Liver, MR", VOLUMES),
         ("heart_cine", "Heart, cine MR", VOLUMES + ["ants:cc"]), ("heart_echo", "Heart, ultrasound", PICTURES),
         ("abdomen_t2", "Abdomen, MR", VOLUMES), ("brain_mindboggle2d", "Brain, MR slices", PICTURES)]


@dataclass(frozen=True)
class Image:
    """A picture or a volume, x first, with the matrix from its indices to LPS."""

    data: np.ndarray
    affine: np.ndarray

    @staticmethod
    def read(path: Path) -> Image:
        if not path.name.endswith((".nii", ".nii.gz")):
            data = imread(path).astype("f4")
            return Image((data[..., :3].mean(2) if data.ndim == 3 else data).T, np.eye(3))
        image = nib.load(path)
        data, affine = np.asanyarray(image.dataobj), RAS_LPS @ image.affine
        flat = data.ndim == 2 or data.shape[2] == 1
        return Image(np.squeeze(data), affine[np.ix_([0, 1, 3], [0, 1, 3])] if flat else affine)

    def at(self, points: np.ndarray, order: int, mode: str, part: tuple = (...,)) -> np.ndarray:
        indices = apply_affine(np.linalg.inv(self.affine), points)
        return ndimage.map_coordinates(self.data[part], indices.T, order=order, mode=mode)


def field_of(path: Path) -> Mapping:
    field = Image.read(path)
    return lambda points: points + np.stack(
        [field.at(points, 1, "nearest", (..., axis)) for axis in range(points.shape[1])], 1)


@dataclass(frozen=True)
class Pair:
    name: str
    fixed: Path
    moving: Path
    points: np.ndarray  # in the fixed image
    score: Callable[[np.ndarray], float]  # of where a tool says they lie in the moving one


def labelled(name: str, fixed: Path, moving: Path, fixed_labels: Path, moving_labels: Path) -> Pair:
    a, b = Image.read(fixed_labels), Image.read(moving_labels)
    stride = 2 if a.data.size > 2e6 else 1
    indices = stride * np.argwhere(np.ones_like(a.data[(slice(None, None, stride),) * a.data.ndim], bool))
    wanted, shared = a.data[tuple(indices.T)], np.intersect1d(a.data[a.data > 0], b.data[b.data > 0])

    def dice(found: np.ndarray) -> float:
        got = b.at(found, 0, "grid-constant")
        return float(np.mean([2 * np.sum((wanted == n) & (got == n)) / (np.sum(wanted == n) + np.sum(got == n))
                              for n in shared if (wanted == n).any()]))

    return Pair(name, fixed, moving, apply_affine(a.affine, indices), dice)


def pairs(kind: Path) -> Iterator[Pair]:
    for a, b in pairwise(sorted(kind.glob("images/*"))):
        yield labelled(f"{a.name.split('.')[0]}-{b.name.split('.')[0]}", a, b,
                       kind / "labels" / a.name, kind / "labels" / b.name)
    for folder in sorted({path.parent for path in kind.glob("*/fixed.*")}):
        fixed, moving = (next(f for f in folder.glob(f"{side}.*") if f.suffix != ".csv") for side in SIDES)
        if (folder / "fixed.csv").exists():
            points, partners = (np.loadtxt(folder / f"{side}.csv", delimiter=",", skiprows=1) for side in SIDES)
            yield Pair(folder.name, fixed, moving, points, Distance(partners))
        else:
            yield labelled(folder.name, fixed, moving, folder / "fixed_labels.nii.gz", folder / "moving_labels.nii.gz")


def call(*command: object, allowed: tuple[int, ...] = (0,)) -> int:
    done = subprocess.run([str(word) for word in command], text=True, capture_output=True,
                          env=os.environ | {"ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS": THREADS})
    if done.returncode not in allowed:
        raise RuntimeError(f"exit {done.returncode}: {(done.stderr or done.stdout).strip()[-200:]}")
    return done.returncode


def isophase(pair: Pair, out: Path, options: str) -> tuple[Mapping, bool]:
    out /= "result"
    status = call(ISOPHASE, "register", pair.fixed, pair.moving, "-o", out, "--model", "deformable",
                  *options.split(), allowed=(0, 3))
    return field_of(out / "displacement.nii.gz"), status == 0


def ants(pair: Pair, out: Path, variant: str) -> tuple[Mapping, bool]:
    """ANTs' quick script. The variant `cc` is SyN on local correlation alone, from the headers."""
    size, files = pair.points.shape[1], []
    for side, path in (("fixed", pair.fixed), ("moving", pair.moving)):
        files.append(path if path.name.endswith(".nii.gz") else out / f"{side}.nii.gz")
        if files[-1] != path:
            nib.save(nib.Nifti1Image(Image.read(path).data, RAS_LPS), files[-1])
    if variant == "cc":
        call("antsRegistration", "-d", size, "--float", "-o", f"{out}/", "-t", "SyN[0.2,3,0]", "-w", "[0.005,0.995]",
             "-m", f"CC[{files[0]},{files[1]},1,2]", "-c", "[100x70x20,1e-6,10]", "-f", "4x2x1", "-s", "2x1x0vox")
        return field_of(out / "0Warp.nii.gz"), True
    call("antsRegistrationSyNQuick.sh", "-d", size, "-f", files[0], "-m", files[1], "-o", f"{out}/", "-t", "s",
         "-n", THREADS, "-p", "f", "-e", 1)
    stored = scipy.io.loadmat(out / "0GenericAffine.mat")
    centre, values = stored.pop("fixed").ravel(), next(v for k, v in stored.items() if "Transform" in k).ravel()
    bent, matrix = field_of(out / "1Warp.nii.gz"), values[:-size].reshape(size, size)
    return lambda points: (bent(points) - centre) @ matrix.T + centre + values[-size:], True


Tool = Callable[[Pair, Path, str], tuple[Mapping, bool]]


def in_volumes(tool: Callable) -> Tool:
    def run(pair: Pair, out: Path, variant: str) -> tuple[Mapping, bool]:
        case = Case("", "deformable", pair.fixed, pair.moving, pair.points, pair.score, 0, False)
        return tool(case, out, variant).mapping, True
    return run


TOOLS: dict[str, Tool] = dict(isophase=isophase, ants=ants, elastix=in_volumes(elastix), niftyreg=in_volumes(niftyreg))


@dataclass(frozen=True)
class Attempt:
    before: float
    after: float
    trusted: bool
    failed: bool
    seconds: float
    processor_seconds: float


def clocks() -> np.ndarray:
    return np.array([time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])])


def attempt(tool: str, pair: Pair) -> Attempt:
    """A tool that fails leaves the images where their headers put them."""
    name, _, variant = tool.partition(":")
    before, start = pair.score(pair.points), clocks()
    with tempfile.TemporaryDirectory() as out:
        try:
            mapping, trusted = TOOLS[name](pair, Path(out), variant)
        except RuntimeError as fault:
            print(f"{tool}, {pair.name}: {fault}")
            return Attempt(before, before, False, True, *(clocks() - start))
        spent = clocks() - start
        return Attempt(before, pair.score(mapping(pair.points)), trusted, False, *spent)


def means(attempts: list[Attempt], *fields: str) -> list[object]:
    return [fmean(getattr(one, field) for one in attempts) for field in fields]


def named(title: str, chosen: list[Pair]) -> list[object]:
    return [title, "mm" if isinstance(chosen[0].score, Distance) else "Dice"]


def ours(_: Path) -> str:
    rows = []
    for folder, title, _peers in KINDS:
        chosen = list(pairs(DATA / "real" / folder))
        found = [attempt("isophase", pair) for pair in chosen]
        rows.append([*named(title, chosen), len(chosen), *means(found, "before", "after"),
                     sum(not one.trusted for one in found), *means(found, "seconds")])
    return table(["pairs", "score", "count", "before", "after", "doubtful", "seconds"], rows)


def wavelet_phase(_: Path) -> str:
    kinds = [list(pairs(DATA / "real" / folder)) for folder in ("liver_4dmri", "heart_cine")]
    rows: list[list[object]] = [["none", *[fmean(pair.score(pair.points) for pair in kind) for kind in kinds]]]
    for options in ("--method dtcwt", "--method intensity --set intensity.measure=wavelet-phase"):
        scores = [fmean(attempt(f"isophase:{options}", pair).after for pair in kind) for kind in kinds]
        rows.append([f"`{options}`", *scores])
    return table(["registration", "liver landmarks (mm)", "heart Dice"], rows)


def beside_peers(_: Path) -> str:
    """The peers take minutes on a volume, so this has only the first pair of each kind."""
    rows = []
    for folder, title, peers in KINDS:
        pair = next(pairs(DATA / "real" / folder))
        found = {tool: attempt(tool, pair) for tool in ["isophase", *peers]}
        rows += [[*named(title, [pair]), tool, "fails" if one.failed else one.after, one.seconds,
                  one.seconds / found["isophase"].seconds, one.processor_seconds] for tool, one in found.items()]
    return table(["first pair", "score", "tool", "after", "seconds", "times ours", "processor seconds"], rows)
