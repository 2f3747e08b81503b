"""What is remembered of a caller's image, so that results can be given back in its kind and its coordinates."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured, unstructured_to_structured

from ._errors import InputError
from ._scratch import File
from ._voxels import AXES, Array, Voxels


class Library(Protocol):
    """Makes the image objects of another package."""

    def image(self, data: Array, axes: str, voxels: Voxels, grid: Form) -> Any:
        """`grid` is the image on whose grid the new one lies."""


@dataclass(frozen=True)
class Form:
    """The defaults are those of a file.

    axes: a letter of AXES for each axis of the array; empty for a file
    order: where an axis goes that a result has and the input had not
    scales: the factors from the caller's coordinates to LPS millimetres; None for a bare array, whose coordinates
        run along its own axes
    load: reads a result for an image that passes as a file of its library's, since its header gives its values a
        meaning
    """

    axes: str = ""
    order: str = "xyztc"
    scales: tuple[float, float, float] | None = (1.0, 1.0, 1.0)
    shape: tuple[int, ...] = ()
    dtype: np.dtype[Any] = np.dtype(float)
    index_to_lps: Array = field(default_factory=lambda: np.eye(4))
    physical: bool = True
    frame_seconds: float = 1.0
    library: Library | None = None
    space: str = "scanner"
    load: Callable[[File], Any] | None = None

    @property
    def is_file(self) -> bool:
        return not self.axes

    @property
    def is_placed(self) -> bool:
        return self.scales is not None

    def to_lps(self, dimension: int) -> Array:
        """The homogeneous matrix from the caller's coordinates to Java's."""
        if self.scales is None:
            return np.eye(dimension + 1)[[*reversed(range(dimension)), dimension]]
        return np.diag([*(*self.scales, 1.0)[:dimension], 1.0])

    def in_space(self) -> Form:
        """The form of a map with one number for each voxel."""
        kept = [i for i, axis in enumerate(self.axes) if axis in "xyz"]
        return replace(self, axes="".join(self.axes[i] for i in kept), shape=tuple(self.shape[i] for i in kept),
                       dtype=np.dtype(float))

    def voxels(self, data: Array, name: str) -> Voxels:
        """An array of this form, as Java takes it."""
        axes, channels = self.axes, ""
        if data.size == 0:
            raise InputError(f"{name}: it is empty, with the shape {data.shape}; give an image")
        if not np.isfinite(self.index_to_lps).all():
            raise InputError(f"{name}: its geometry is not a number; check its affine or its spacing")
        if isinstance(data, np.ma.MaskedArray):
            data = np.where(data.mask, np.nan, data.data) if data.mask.any() else data.data
        if "c" not in axes and data.dtype.names in (tuple("RGB"), tuple("RGBA")):
            data, axes, channels = structured_to_unstructured(data), axes + "c", "".join(data.dtype.names or ())
        elif "c" not in axes and data.dtype.kind == "c":
            data, axes, channels = np.stack([data.real, data.imag]), "c" + axes, "COMPLEX"
        if data.dtype.kind not in "biuf" or data.dtype.itemsize > 8:
            raise InputError(f"{name}: its type is {self.dtype}; give whole or real numbers of up to 64 bits")
        data = data.astype(stored_type(data.dtype), copy=False)
        missing = "".join(axis for axis in AXES if axis not in axes)
        data = data[(..., *[None] * len(missing))].transpose([(axes + missing).index(axis) for axis in AXES])
        is_colour = len(data) in (3, 4) and data.dtype == np.uint8 and self.axes.endswith("c")
        channels = channels or ("GREY" if len(data) == 1 else "RGBA"[:len(data)] if is_colour else "MULTIPLE")
        return Voxels(data, self.index_to_lps, self.physical, channels, self.frame_seconds, self.space)

    def array(self, voxels: Voxels) -> tuple[Array, str]:
        """The numbers of a result with their axes in this form's order, and those axes."""
        data, axes = voxels.data, self.axes
        if voxels.channels == "COMPLEX":
            data = data[:1] + 1j * data[1:]
        elif self.dtype.names and len(self.dtype.names) == len(data):
            data = unstructured_to_structured(np.ascontiguousarray(np.moveaxis(data, 0, -1)), self.dtype)[None]
        elif data.dtype == stored_type(self.dtype) != self.dtype.newbyteorder("="):
            data = data.astype(self.dtype)
        more = {axis for axis, length in zip(AXES, data.shape) if length > 1} - set(axes)
        if more and self.order.startswith("x"):
            # NIfTI knows an axis only by its place, so none may be skipped.
            axes = self.order[:1 + max(map(self.order.index, more | set(axes)))]
        elif more:
            axes = "".join(axis for axis in self.order if axis in more or axis in axes)
        data = data.squeeze(tuple(i for i, axis in enumerate(AXES) if axis not in axes))
        data = data.transpose([[axis for axis in AXES if axis in axes].index(axis) for axis in axes])
        return (data if self.order.startswith("x") else np.ascontiguousarray(data)), axes

    def image(self, file: File, grid: Form) -> Any:
        """A file of a result as an image of this kind."""
        if self.is_file:
            return file.for_user()
        if self.load and file.name.endswith((".nii", ".nii.gz")):
            return self.load(file)
        voxels = Voxels.read(file)
        data, axes = self.array(voxels)
        return self.library.image(data, axes, voxels, grid) if self.library else data


def stored_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The type in which Java holds numbers of a type."""
    dtype = dtype.newbyteorder("=")
    return np.dtype({"bool": "uint8", "float16": "float32"}.get(dtype.name, dtype.str))
