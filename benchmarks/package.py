"""The Python package: the time of a warm call beside its peers, and the growth of both processes."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

import nibabel as nib
import numpy as np
from scipy import ndimage
from skimage.registration import phase_cross_correlation

from geometry import RAS_LPS, linear
from pages import ROOT, table
from scoring import attempt
from suites import HEAD, Maker, rigid

sys.path.append(str(ROOT / "python/src"))
import isophase  # noqa: E402

SHIFT = np.array([12.3, -7.6])


def warm(work: Callable[[], object], repeats: int) -> float:
    """The median seconds of some calls, after as many that do not count."""
    seconds = []
    for _ in range(2 * repeats):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return float(np.median(seconds[repeats:]))


def pictures(side: int) -> tuple[np.ndarray, np.ndarray]:
    """Two crops of a texture, SHIFT apart."""
    scene = ndimage.gaussian_filter(np.random.default_rng(1).normal(size=(side + 64,) * 2), 2).astype(np.float32)
    return scene[32:-32, 32:-32], ndimage.shift(scene, SHIFT)[32:-32, 32:-32]


def speed(folder: Path) -> str:
    case = next(rigid(Maker(HEAD, folder, 1), 1))
    peer = [attempt("elastix", case) for _ in range(3)]
    elastix = float(np.median([one.seconds for one in peer]))
    fixed, moving = (nib.Nifti1Image(np.asanyarray(image.dataobj), image.affine)
                     for image in map(nib.load, (case.fixed, case.moving)))
    start = time.perf_counter()
    found = isophase.register(fixed, moving)
    first = time.perf_counter() - start
    error = case.error(linear(RAS_LPS @ found.transform.matrix @ RAS_LPS)(case.points))
    seconds = warm(lambda: isophase.register(fixed, moving).image, 10)
    rows = [["A head at 1 mm, rigid", "elastix's command", peer[0].error, elastix, 1.0],
            ["", "`register`, the first call", error, first, elastix / first],
            ["", "`register`, warm", error, seconds, elastix / seconds]]

    a, b = pictures(512)

    def skimage() -> np.ndarray:
        shift = phase_cross_correlation(a, b, upsample_factor=100, normalization=None)[0]
        ndimage.shift(b, shift, order=1)
        return -shift

    base = warm(skimage, 10)
    rows.append(["A shift of 512 × 512", "scikit-image", np.linalg.norm(skimage() - SHIFT), base, 1.0])
    for name, method in (("`register`, warm", "auto"), ('the same, `method="hosvd"`', "hosvd")):
        def ours() -> np.ndarray:
            return isophase.register(a, b, model="translation", method=method).transform([0, 0])

        seconds = warm(ours, 30)
        rows.append(["", name, np.linalg.norm(ours() - SHIFT), seconds, base / seconds])
    return table(["problem", "run", "error (mm or pixels)", "seconds", "times as fast as the peer"], rows)


def growth(_: Path) -> str:
    a, b = pictures(256)
    rows = []
    for call in range(1, 1201):
        isophase.register(a, b).apply(b)
        if call % 200 == 0:
            java = isophase._java.JAVA.child
            assert java
            processes = [Path(f"/proc/{number}") for number in (os.getpid(), java.process.pid)]
            rows.append([call, *(int((one / "statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") >> 20
                                 for one in processes),
                         sum(len(os.listdir(one / "fd")) for one in processes), len(os.listdir(java.folder)) - 1])
    return table(["calls", "Python (MB)", "Java (MB)", "open files", "temporary files"], rows)
