"""The images and transforms of SimpleITK, through its public methods alone."""

from __future__ import annotations

import importlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._errors import InputError
from ._form import Form
from ._scratch import File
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


def is_transform(value: Any) -> bool:
    return hasattr(value, "TransformPoint") and hasattr(value, "GetTransformEnum")


def sampled(transform: Any, like: Any) -> Any:
    """A transform as a linear one or as a field."""
    if not is_transform(transform):
        raise InputError(f"transform: this {type(transform).__name__} is no transform of SimpleITK; give one")
    sitk = importlib.import_module("SimpleITK")
    if transform.IsLinear() or like is None and transform.GetTransformEnum() == sitk.sitkDisplacementField:
        return transform
    if not accepts(like):
        raise InputError("like: this deformation has no grid of its own; give the fixed SimpleITK image")
    return sitk.DisplacementFieldTransform(sitk.TransformToDisplacementField(
        transform, sitk.sitkVectorFloat64, like.GetSize(), like.GetOrigin(), like.GetSpacing(), like.GetDirection()))


def transform_file(transform: Any, name: str) -> File:
    sitk = importlib.import_module("SimpleITK")
    # ITK writes no composite within a composite.
    flat = sitk.CompositeTransform(transform)
    flat.FlattenTransform()
    file = File.new(name + ".h5")
    sitk.WriteTransform(flat, str(file))
    return file


def affine(lps: Array) -> Any:
    n = len(lps) - 1
    return importlib.import_module("SimpleITK").AffineTransform(lps[:n, :n].ravel().tolist(), lps[:n, n].tolist())


def field(voxels: Voxels) -> Any:
    n = len(voxels.data)
    offsets = np.moveaxis(voxels.data, 0, -1).reshape(*voxels.data.shape[-n:], n).astype(float)
    image = SimpleItk().image(offsets, "zyx"[-n:] + "c", voxels, Form())
    return importlib.import_module("SimpleITK").DisplacementFieldTransform(image)
