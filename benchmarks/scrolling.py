"""How fast the workbench scrolls and warps, in a real window on a virtual screen."""

from __future__ import annotations

import os
import re
import subprocess
from pathlib import Path

import nibabel
import numpy as np
from scipy import ndimage

from pages import table
from tools import ISOPHASE


def texture(file: Path, tile: tuple[int, ...], repeats: int, seed: int) -> Path:
    """Smooth noise of 16 bits, repeated along each axis."""
    noise = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=tile), 2, mode="wrap")
    values = np.interp(noise, (noise.min(), noise.max()), (0, 4000)).astype(np.uint16)
    nibabel.save(nibabel.Nifti1Image(np.tile(values, [repeats] * len(tile)).T, np.eye(4)), file)
    return file


def rate(what: str, folder: Path, *files: Path) -> int:
    """The workbench draws 250 frames of scrolling or warping, says how fast, and ends."""
    variables = {"ISOPHASE_JAVA_OPTS": f"-Disophase.measure={what}", "XDG_STATE_HOME": str(folder)}
    said = subprocess.run(["xvfb-run", "-a", "-s", "-screen 0 1280x800x24", ISOPHASE, "workbench", *map(str, files)],
                          env=os.environ | variables, check=True, capture_output=True, text=True, timeout=600).stdout
    return int(re.findall(r"(\d+) frames a second", said)[0])


def rates(folder: Path) -> str:
    pair = [texture(folder / f"{seed}.nii", (64, 64, 64), 4, seed) for seed in (1, 2)]
    pictures = [texture(folder / f"flat{seed}.nii", (512, 512), 4, seed) for seed in (1, 2)]
    store = folder / "large.ome.zarr"
    subprocess.run([ISOPHASE, "convert", "-q", texture(folder / "large.nii", (1024, 1024), 16, 3), store], check=True)
    return table(["what", "frames a second"], [
        ["A pair of 256³ voxels, slice by slice in three views", rate("scrolling", folder, *pair)],
        ["An OME-Zarr of 16,384² pixels, panned at full resolution", rate("scrolling", folder, store)],
        ["The live warp of a pair of 2,048² pixels", rate("warping", folder, *pictures)],
        ["The live warp of a pair of 256³ voxels, in nine views", rate("warping", folder, *pair)]])
