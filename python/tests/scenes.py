"""Scenes that are given by a formula, so that any view of them is exact."""

from __future__ import annotations

from typing import Any

import nibabel as nib
import numpy as np
from scipy import ndimage
from scipy.spatial.transform import Rotation


def blobs(points: np.ndarray) -> np.ndarray:
    """A lump of about 50 units across, around the origin, with structure at several scales."""
    random = np.random.default_rng(5)
    values = np.zeros(points.shape[:-1])
    for _ in range(60):
        centre, width = random.uniform(-17, 17, points.shape[-1]), random.uniform(2, 4.5)
        values += random.uniform(30, 100) * np.exp(-((points - centre) ** 2).sum(-1) / (2 * width**2))
    return values.astype(np.float32)


def moved(matrix: np.ndarray, points: np.ndarray) -> np.ndarray:
    return nib.affines.apply_affine(matrix, points)


def indices(shape: tuple[int, ...]) -> np.ndarray:
    return np.moveaxis(np.indices(shape), 0, -1)


def motion(degrees: Any, shift: Any) -> np.ndarray:
    turn = Rotation.from_rotvec(np.radians(degrees if len(shift) == 3 else [0, 0, degrees])).as_matrix()
    return nib.affines.from_matvec(turn[:len(shift), :len(shift)], shift)


def centred(shape: tuple[int, ...], spacing: Any) -> np.ndarray:
    """From indices to a space that has its origin in the grid's middle."""
    return nib.affines.from_matvec(np.diag(spacing), -(np.array(shape) - 1) / 2 * spacing)


def view(shape: tuple[int, ...], affine: np.ndarray, truth: np.ndarray | None = None) -> np.ndarray:
    """The blobs on a grid, after each of their points has gone through `truth`."""
    return blobs(moved(affine if truth is None else np.linalg.inv(truth) @ affine, indices(shape)))


def scan(shape: tuple[int, ...], affine: np.ndarray, truth: np.ndarray | None = None) -> nib.Nifti1Image:
    return nib.Nifti1Image(view(shape, affine, truth), affine)


def picture(shift: Any = (0, 0), shape: tuple[int, int] = (72, 96), seed: int = 1) -> np.ndarray:
    """A crop of a texture whose content has moved by a shift."""
    texture = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=np.add(shape, 40)), 2)
    return (128 + 200 * ndimage.shift(texture, shift)[20:-20, 20:-20]).astype(np.float32)


def agreement(a: Any, b: Any, margin: int = 0) -> float:
    assert np.shape(a) == np.shape(b)
    inner = (slice(margin, -margin or None),) * 2
    return float(np.corrcoef(np.ravel(a[inner]), np.ravel(b[inner]))[0, 1])
