"""Every job on a small and a large input, from the command and from Python, beside a peer."""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import nibabel as nib
import numpy as np

from geometry import Volume
from kernels import java
from mosaics import cut
from pages import ROOT, table
from studies import MICE, PEOPLE, scan
from suites import DATA, HEAD, PAIRS, Case, Maker, distance_to
from tools import elastix
from waits import PHASE_LOOP, SLICES, ours, script, seconds, syn_script

sys.path.append(str(ROOT / "python/src"))
import isophase  # noqa: E402

OVERLAPS = """
import sys, nibabel, numpy
from scipy import ndimage
a, b = (numpy.asanyarray(nibabel.load(name).dataobj).squeeze().astype(int) for name in sys.argv[1:])
for label in numpy.intersect1d(a, b)[1:]:
    box = ndimage.find_objects(((a == label) | (b == label)).astype(int))[0]
    p, q = a[box] == label, b[box] == label
    rims = [one & ~ndimage.binary_erosion(one) for one in (p, q)]
    gaps = [ndimage.distance_transform_edt(~rims[k])[rims[1 - k]] for k in (0, 1)]
    print(2 * (p & q).sum() / (p.sum() + q.sum()), numpy.percentile(numpy.concatenate(gaps), 95))"""

MOSAIC = """
import csv, sys, numpy, tifffile
from skimage.registration import phase_cross_correlation
rows = list(csv.DictReader(open(sys.argv[1] + '/positions.csv')))
tiles = {(int(float(r['y'])), int(float(r['x']))): tifffile.imread(sys.argv[1] + '/' + r['name']) for r in rows}
side = len(next(iter(tiles.values())))
step = round(0.85 * side)
mosaic = numpy.zeros(numpy.max(list(tiles), 0) + side, 'u2')
for (y, x), tile in tiles.items():
    mosaic[y:y + side, x:x + side] = tile
    for dy, dx in ((step, 0), (0, step)):
        if (y + dy, x + dx) in tiles:
            phase_cross_correlation(tile[dy:, dx:], tiles[y + dy, x + dx][:side - dy, :side - dx], upsample_factor=100)
tifffile.imwrite('peer.tif', mosaic)"""


@dataclass(frozen=True)
class Call:
    """A job's input, and what a peer takes for the same. An option's list holds its several words."""

    title: str
    operands: list[Any]
    options: dict[str, Any]
    peer: str
    peer_seconds: Callable[[], float]
    ending: str = ""

    def words(self) -> list[object]:
        return [*self.operands, *(word for key, value in self.options.items()
                                  for word in (f"--{key}", *(value if isinstance(value, list) else [value])))]


def by_elastix(folder: Path, model: str, fixed: Path, moving: Path, pairs: int = 1) -> tuple[str, Callable[[], float]]:
    """One pair is timed, and stands for all."""
    case = Case("", model, fixed, moving, np.zeros(0), distance_to(np.zeros(0)), 0)
    return "elastix" + f", {pairs} pairs" * (pairs > 1), lambda: pairs * elastix(case, folder).seconds


def identity(folder: Path, dimension: int) -> Path:
    path, numbers = folder / f"identity{dimension}.tfm", [*np.eye(dimension).flat, *np.zeros(dimension)]
    path.write_text(f"#Insight Transform File V1.0\n#Transform 0\nTransform: AffineTransform_double_{dimension}_"
                    f"{dimension}\nParameters: {' '.join(map(str, numbers))}\nFixedParameters:{' 0' * dimension}\n")
    return path


def register(folder: Path) -> Iterator[Call]:
    pictures = [PAIRS / f"itk_brain_2d/BrainProtonDensitySlice{name}.png" for name in ("Border20", "R10X13Y17")]
    heads = [PAIRS / f"stroke_t1_t2_flair/{name}.nii.gz" for name in ("T1", "T2")]
    for title, (fixed, moving) in (("two brain slices", pictures), ("a T1 and a T2 head", heads)):
        yield Call(title, [fixed, moving], {}, *by_elastix(folder, "rigid", fixed, moving))


def apply(folder: Path) -> Iterator[Call]:
    for title, image in (("a mouse's brain", scan("mouse1")), ("a head at 0.5 mm", HEAD.with_name("ch2better.nii.gz"))):
        yield Call(title, [identity(folder, 3), image], {"like": image}, "`antsApplyTransforms`",
                   partial(seconds, folder, "antsApplyTransforms", "-d", 3, "--float", "-i", image, "-r", image,
                           "-t", identity(folder, 3), "-o", "peer.nii.gz"), ".nii.gz")


def convert(folder: Path) -> Iterator[Call]:
    for title, image in (("a mouse's brain", scan("mouse1")), ("a head at 0.5 mm", HEAD.with_name("ch2better.nii.gz"))):
        yield Call(title, [image], {}, "`mrconvert`",
                   partial(seconds, folder, "mrconvert", "-force", image, "peer.mgz"), ".mgz")


def evaluate(folder: Path) -> Iterator[Call]:
    for title, dimension, maps in (("two slices' labels", 2, sorted(SLICES.glob("labels/*"))[:2]),
                                   ("two brains' labels", 3, sorted(PEOPLE.glob("*labels*")))):
        yield Call(title, [identity(folder, dimension)], {"labels": maps}, "SciPy", partial(
            lambda n, a, b: seconds(folder, "antsApplyTransforms", "-d", n, "-n", "NearestNeighbor", "-i", b, "-r", a,
                                    "-o", "peer.nii") + script(folder, OVERLAPS, a, "peer.nii"), dimension, *maps))


def stabilize(folder: Path) -> Iterator[Call]:
    cells, head = DATA / "series/two_photon.tif", DATA / "series/dwi.nii.gz"
    yield Call("20 two-photon frames", [cells], {"model": "translation"}, "scikit-image",
               partial(script, folder, PHASE_LOOP, cells))
    frames = [folder / f"frame{k}.nii" for k in (0, 1)]
    for frame, path in zip(nib.four_to_three(nib.load(head)), frames):
        nib.save(frame, path)
    yield Call("17 diffusion volumes", [head], {}, *by_elastix(folder, "rigid", frames[0], frames[1], 16))


def unwarp(folder: Path) -> Iterator[Call]:
    ours(folder, "demo", "epi", "-o", "epi")
    series = nib.load(folder / "epi/bold.nii.gz")
    nib.save(series.slicer[..., 0], folder / "epi/first.nii.gz")
    (folder / "epi/bold.json").rename(folder / "epi/first.json")
    for title, up, down in (("the tutorial's pair", folder / "epi/first.nii.gz", folder / "epi/opposed.nii.gz"),
                            ("a real pair", DATA / "epi_blips/up.nii.gz", DATA / "epi_blips/down.nii.gz")):
        yield Call(title, [up, down], {}, "ANTs' SyN along one axis", partial(
            seconds, folder, "antsRegistration", "-d", 3, "--float", "-o", "[peer,peer.nii.gz]", "-t", "SyN[0.2,3,0]",
            "-g", "0x1x0", "-m", f"MeanSquares[{up},{down},1,0]", "-c", "100x70x20", "-f", "4x2x1", "-s", "2x1x0vox"))


def fuse(folder: Path) -> Iterator[Call]:
    head = Maker(HEAD, folder, 1).source
    for step in (2, 1):
        paths = []
        for axis in range(3):
            steps = np.where(np.arange(3) == axis, 4 * step, step)
            thick = head.data[:176, :216, :176].reshape(np.c_[(176, 216, 176) // steps, steps].ravel()).mean((1, 3, 5))
            shrink = np.block([[np.diag(steps), (steps[:, None] - 1) / 2], [0, 0, 0, 1]])
            paths.append(Volume(thick, head.affine @ shrink).write(folder / f"thick{step}{axis}.nii.gz"))
        yield Call(f"three thick scans, to {step} mm", paths, {}, *by_elastix(folder, "rigid", paths[0], paths[1], 2))


def label(folder: Path) -> Iterator[Call]:
    images = sorted(SLICES.glob("images/*"))
    (folder / "atlases.csv").write_text(
        "image,labels\n" + "".join(f"{one},{SLICES / 'labels' / one.name}\n" for one in images[1:]))
    for title, dimension, image, other, atlases in (("a brain slice", 2, images[0], images[1], folder / "atlases.csv"),
                                                    ("a mouse's brain", 3, scan("mouse1"), scan("mouse2"), MICE)):
        yield Call(f"{title}, seven atlases", [image], {"atlases": atlases}, "ANTs' quick script, 7 pairs", partial(
            lambda *pair: 7 * syn_script(folder, "antsRegistrationSyNQuick.sh", *pair), dimension, image, other))


def stitch(folder: Path) -> Iterator[Call]:
    for count in (3, 12):
        cut(folder / f"{count}", (count, count), (512, 512), 1, 0.03)
        yield Call(f"{count * count} tiles of 512²", [folder / f"{count}/positions.csv"], {}, "scikit-image",
                   partial(script, folder, MOSAIC, count))


def stack(folder: Path) -> Iterator[Call]:
    for title, place in (("five stained sections", "stains"), ("20 electron micrographs", "electron")):
        files = sorted(DATA.glob(f"sections/{place}/*"))
        yield Call(title, [files[0].parent], {}, *by_elastix(folder, "rigid", files[0], files[1], len(files) - 1))


def merge(folder: Path) -> Iterator[Call]:
    files = sorted(DATA.glob("sections/stains/*"))
    for count in (2, 5):
        yield Call(f"{count} stains", files[:count], {}, *by_elastix(folder, "affine", files[0], files[1], count - 1))


JOBS = (register, apply, convert, evaluate, stabilize, unwarp, fuse, label, stitch, stack, merge)


def from_python(job: str, call: Call, output: Path) -> float:
    start = time.perf_counter()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        isophase.run(job, *call.operands, **call.options, output=output, force=True, progress=False)
    return time.perf_counter() - start


def every_job(folder: Path) -> str:
    rows = []
    for make in JOBS:
        job = make.__name__
        for number, call in enumerate(make(folder)):
            output = folder / f"{job}{number}{call.ending}"
            command = ours(folder, job, *call.words(), *["-o"] * (job != "convert"), output)
            if number == 0:
                from_python(job, call, output)
            python, peer = from_python(job, call, output), call.peer_seconds()
            rows.append([f"`{job}`" * (number == 0), call.title, command, python, call.peer, peer,
                         peer / command, peer / python])
    return table(["job", "input", "command (s)", "Python (s)", "peer", "its seconds", "times as fast: command",
                  "Python"], rows)


def from_java(folder: Path) -> str:
    rows = []
    for call in register(folder):
        first, warm = map(float, java("org.isophase.benchmarks.WarmCalls", *call.operands, folder / "out.nii").split())
        peer = call.peer_seconds()
        rows.append([call.title, first, warm, peer, peer / first, peer / warm])
    return table(["input", "first call (s)", "tenth call (s)", "elastix (s)", "times as fast: first", "tenth"], rows)
