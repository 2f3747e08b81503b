"""Everyday jobs of real sizes, each beside what a user would pick instead."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import nibabel as nib
import numpy as np
import tifffile
from scipy import ndimage

from geometry import RAS_LPS, Volume
from mosaics import scene
from pages import table
from suites import DATA, HEAD, Maker
from tools import ISOPHASE, THREADS

SLICES = DATA / "real/brain_mindboggle2d"

PHASE_LOOP = """
import sys, numpy, tifffile
from scipy import ndimage
from skimage.registration import phase_cross_correlation
movie = tifffile.imread(sys.argv[1])
first = movie[0].astype('f4')
def steadied(frame):
    shift = phase_cross_correlation(first, frame.astype('f4'), upsample_factor=20, normalization=None)[0]
    return ndimage.shift(frame, shift, order=1)
tifffile.imwrite('peer.tif', numpy.array([steadied(frame) for frame in movie]))"""


def seconds(folder: Path, *command: object) -> float:
    """The wall time of a command that runs in a folder. A doubtful result counts too."""
    start = time.perf_counter()
    done = subprocess.run([str(word) for word in command], cwd=folder, capture_output=True, text=True,
                          env=os.environ | {"ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS": THREADS})
    if done.returncode not in (0, 3):
        raise RuntimeError(f"{command[0]}: exit {done.returncode}: {(done.stderr or done.stdout).strip()[-300:]}")
    return time.perf_counter() - start


def ours(folder: Path, *words: object) -> float:
    return seconds(folder, ISOPHASE, *words, "--force")


def script(folder: Path, text: str, *arguments: object) -> float:
    return seconds(folder, sys.executable, "-c", text, *arguments)


def syn_script(folder: Path, name: str, dimension: int, fixed: Path, moving: Path) -> float:
    return seconds(folder, name, "-d", dimension, "-f", fixed, "-m", moving, "-o", "peer", "-n", THREADS)


def movie(path: Path, frames: int, side: int) -> Path:
    """A texture at six photons a pixel, which jitters by up to 8 pixels."""
    random = np.random.default_rng(1)
    texture = scene(np.array([side + 16] * 2), random) * (6 / 2000)
    tifffile.imwrite(path, np.array([random.poisson(texture[y:y + side, x:x + side]).astype(np.uint16)
                                     for y, x in random.integers(0, 17, (frames, 2))]),
                     imagej=True, metadata={"axes": "TYX"})
    return path


def calcium_movie(folder: Path) -> tuple[float, float]:
    path = movie(folder / "movie.tif", 600, 512)
    return ours(folder, "stabilize", path, "-o", "out", "--model", "translation"), script(folder, PHASE_LOOP, path)


def echocardiograms(folder: Path) -> tuple[float, float]:
    pairs = [(one / "fixed.nii.gz", one / "moving.nii.gz") for one in sorted(DATA.glob("real/heart_echo/*"))[:4]]
    return (sum(ours(folder, "register", *pair, "-o", "out", "--model", "deformable") for pair in pairs),
            sum(seconds(folder, "antsRegistration", "-d", 2, "--float", "-o", "peer", "-t", "SyN[0.2,3,0]",
                        "-m", f"CC[{a},{b},1,2]", "-c", "[100x70x20,1e-6,10]", "-f", "4x2x1", "-s", "2x1x0vox")
                for a, b in pairs))


def two_slices(folder: Path) -> tuple[float, float]:
    files = sorted(SLICES.glob("images/*"))
    pairs = list(zip(files[::2], files[1::2]))
    return (sum(ours(folder, "register", *pair, "-o", "out", "--model", "deformable") for pair in pairs),
            sum(syn_script(folder, "antsRegistrationSyN.sh", 2, *pair) for pair in pairs))


def template_of_slices(folder: Path) -> tuple[float, float]:
    files = sorted(SLICES.glob("images/*"))
    return (ours(folder, "template", *files, "-o", "out"),
            sum(syn_script(folder, "antsRegistrationSyNQuick.sh", 2, files[0], one) for one in files))


def series_through_a_field(folder: Path) -> tuple[float, float]:
    maker = Maker(HEAD, folder, 1)
    frame = maker.source.onto(maker.source.grid((64, 64, 40), (3.5,) * 3), order=1)
    noise = maker.random.normal(0, 10, (*frame.shape, 60))
    Volume(np.abs(frame.data[..., None] + noise), frame.affine).write(folder / "bold.nii", np.float32)
    grid = maker.source.grid((91, 109, 91), (2,) * 3)
    grid.write(folder / "grid.nii")
    offsets = ndimage.gaussian_filter(maker.random.standard_normal((*grid.shape, 1, 3), np.float32), (8, 8, 8, 0, 0))
    field = nib.Nifti1Image(offsets * (2 / offsets.std()), RAS_LPS @ grid.affine)
    field.header.set_intent("vector")
    nib.save(field, folder / "field.nii")
    return (ours(folder, "apply", "field.nii", "bold.nii", "--like", "grid.nii", "-o", "out.nii"),
            seconds(folder, "antsApplyTransforms", "-d", 3, "-e", 3, "--float", "-i", "bold.nii", "-r", "grid.nii",
                    "-t", "field.nii", "-o", "peer.nii"))


def clinical_ct(folder: Path) -> tuple[float, float]:
    """An abdomen is sampled at 512 × 512 × 300, with noise. The second scan is 4 degrees and 8 mm off."""
    source, maker = Volume.read(DATA / "volumes/abdomen_ct.nii.gz"), Maker(HEAD, folder, 1)
    grid = source.grid((512, 512, 300), (0.72, 0.72, 1))
    for name, motion in (("fixed", np.eye(4)), ("moving", maker.motion(4, 8, source.centre))):
        to_source = np.linalg.inv(source.affine) @ motion @ grid.affine
        data = ndimage.affine_transform(source.data, to_source, output_shape=grid.data.shape, order=1, cval=-1000)
        data += 12 * maker.random.standard_normal(data.shape, np.float32)
        Volume(data, grid.affine).write(folder / f"{name}.nii")
    (folder / "job.txt").write_text("[GLOBAL]\nfixed=fixed.nii\nmoving=moving.nii\nimg_out=peer.nii.gz\n" + "".join(
        f"[STAGE]\nxform=rigid\noptim=versor\nmetric=mse\nmax_its=100\nres_mm={mm} {mm} {mm}\n" for mm in (8, 4, 2)))
    return (ours(folder, "register", "fixed.nii", "moving.nii", "-o", "out"),
            seconds(folder, "plastimatch", "register", "job.txt"))


WAITS: list[tuple[str, str, Callable[[Path], tuple[float, float]]]] = [
    ("`stabilize`, 600 frames of 512 × 512", "a loop over scikit-image", calcium_movie),
    ("`register`, deformable: four echocardiograms", "ANTs' SyN on local correlation", echocardiograms),
    ("`register`, deformable: four pairs of brain slices", "ANTs' full script", two_slices),
    ("`register`, rigid: CT of 512 × 512 × 300", "plastimatch", clinical_ct),
    ("`apply`, 60 frames through a field onto 2 mm", "`antsApplyTransforms`", series_through_a_field),
    ("`template` of eight brain slices", "one round of ANTs' quick script", template_of_slices)]


def everyday(folder: Path) -> str:
    rows = []
    for title, peer, measure in WAITS:
        (folder / measure.__name__).mkdir()
        own, other = measure(folder / measure.__name__)
        rows.append([title, own, peer, other, other / own])
    return table(["job", "seconds", "peer", "its seconds", "times as fast"], rows)
