"""The images of SimpleITK, through its public methods alone."""

from __future__ import annotations

import importlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._errors import InputError
from ._form import Form
from ._voxels import Array, Voxels, widened


@dataclass(frozen=True)
class SimpleItk:
    def image(self, data: Array, axes: str, voxels: Voxels, grid: Form) -> Any:
        image = importlib.import_module("SimpleITK").GetImageFromArray(data, isVector="c" in axes)
        n = len(axes.replace("c", ""))
        matrix = widened(voxels.index_to_lps, n)
        if "t" in axes:
            matrix[3, 3] = voxels.frame_seconds
        spacing = np.linalg.norm(matrix[:n, :n], axis=0)
        image.SetSpacing(spacing.tolist())
        image.SetOrigin(matrix[:n, n].tolist())
        image.SetDirection((matrix[:n, :n] / spacing).ravel().tolist())
        return image


def accepts(value: Any) -> bool:
    """ITK's own images have the other methods too, but not the last."""
    return all(hasattr(value, name) for name in ("GetSpacing", "GetOrigin", "GetDirection", "GetSize"))


def take(image: Any, name: str) -> tuple[Array, Form]:
    n = len(image.GetSize())
    if not 2 <= n <= 4:
        raise InputError(f"{name}: it has {n} axes; give from two to four")
    data = importlib.import_module("SimpleITK").GetArrayFromImage(image)
    matrix = np.eye(n + 1)
    matrix[:n, :n] = np.reshape(image.GetDirection(), (n, n)) * image.GetSpacing()
    matrix[:n, n] = image.GetOrigin()
    return data, Form("tzyx"[-n:] + "c" * (data.ndim - n), "tzyxc", shape=data.shape, dtype=data.dtype,
                      index_to_lps=widened(matrix, min(n, 3)), frame_seconds=image.GetSpacing()[3] if n == 4 else 1.0,
                      library=SimpleItk())
