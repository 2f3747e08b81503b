"""A transform in the caller's coordinates."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._form import Form
from ._java import JAVA
from ._scratch import File
from ._voxels import Array, Voxels, widened


@dataclass(frozen=True)
class Sides:
    """The two images between which a transform acts."""

    fixed: Form = Form()
    moving: Form = Form()

    def to_lps(self, dimension: int) -> tuple[Array, Array]:
        """From the coordinates of each side to Java's. A file has those of an image in memory that it goes with."""
        return ((self.moving if self.fixed.is_file else self.fixed).to_lps(dimension),
                (self.fixed if self.moving.is_file else self.moving).to_lps(dimension))


class Transform:
    """Takes points of the fixed image to points of the moving one: `registered(x) = moving(transform(x))`.

    The coordinates are those of the images. For arrays they are indices in the arrays' own order, times any spacing.
    For nibabel they are those of the affine, in RAS. For SimpleITK and for files they are LPS.
    """

    def __init__(self, lps: Array, sides: Sides, field: File | None = None, folder: File | None = None) -> None:
        """Transforms come from results. `folder` is one that also knows the grids."""
        self._lps, self._sides, self._field, self._folder = lps, sides, field, folder

    @property
    def matrix(self) -> Array:
        """The homogeneous matrix. Of a deformation, it is only the linear part."""
        fixed, moving = self._sides.to_lps(len(self._lps) - 1)
        return np.linalg.inv(moving) @ self._lps @ fixed + 0.0

    @property
    def displacement(self) -> Array | None:
        """Of a deformation, `transform(x) - x` at each fixed voxel, with the components last; else None."""
        if self._field is None:
            return None
        voxels = Voxels.read(self._field)
        n = len(voxels.data)
        fixed, moving = (np.linalg.inv(side[:n, :n]) for side in self._sides.to_lps(n))
        offsets = np.tensordot(moving.astype(voxels.data.dtype), voxels.data, 1)
        if not np.array_equal(fixed, moving):
            indices = np.indices(voxels.data.shape[1:])[:-n - 1:-1]
            rows = (moving - fixed) @ widened(voxels.index_to_lps, n)[:n]
            offsets = offsets + np.tensordot(rows, [*indices, np.ones_like(indices[0])], 1)
        form = Form("xyz"[:n]) if self._sides.fixed.is_file else self._sides.fixed.in_space()
        return np.stack([form.array(replace(voxels, data=part[None]))[0] for part in offsets], -1)

    def __call__(self, points: ArrayLike, *, inverse: bool = False) -> Array:
        """Where fixed points lie in the moving image, or the other way round. Their coordinates are the last axis."""
        n = len(self._lps) - 1
        given = np.asarray(points, float)
        if given.shape[-1:] != (n,):
            raise InputError(f"points: their shape is {given.shape}; give {n} coordinates along the last axis")
        if self._field is None or given.size == 0:
            matrix = np.linalg.inv(self.matrix) if inverse else self.matrix
            return given @ matrix[:n, :n].T + matrix[:n, n]
        start, end = self._sides.to_lps(n)[::-1 if inverse else 1]
        rows = Voxels((given @ start[:n, :n].T).reshape(1, 1, 1, -1, n), np.eye(3)).write("points")
        moved = File.new("points")
        JAVA.ask("move", transform=self._field, points=rows, array=moved, inverse=bool(inverse))
        return Voxels.read(moved).data.reshape(given.shape) @ np.linalg.inv(end[:n, :n]).T

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        if self._field:
            raise InputError("the transform: a deformation is no matrix; take its displacement, or call it on points")
        return np.asarray(self.matrix, dtype)

    def __repr__(self) -> str:
        rows = np.array2string(self.matrix, precision=4, suppress_small=True)
        return f"<isophase.Transform, {'a deformation with the linear part' if self._field else 'linear'}\n{rows}>"

    def _file(self, name: str) -> File:
        return self._folder or self._field or linear_file(self._lps, name)


def matrix_file(value: Any, name: str, sides: Sides) -> File:
    """A matrix in the caller's coordinates, as a file for a job."""
    if callable(value) or hasattr(value, "get_matrix"):
        # scikit-image's and Matplotlib's transforms pass for arrays, but act on (x, y).
        raise InputError(f"{name}: this {type(value).__name__} may order its axes otherwise than the image does; give"
                         " a matrix in the image's order, such as t.params[[1, 0, 2]][:, [1, 0, 2]] of scikit-image")
    try:
        matrix = np.asarray(value, float)
    except (TypeError, ValueError):
        matrix = np.zeros(0)
    if (matrix.shape not in ((3, 3), (4, 4)) or not np.isfinite(matrix).all()
            or not np.allclose(matrix[-1], np.eye(len(matrix))[-1])):
        raise InputError(f"{name}: it is no transform;"
                         " give a result, its transform, a path, or a homogeneous matrix of 3 x 3 or 4 x 4")
    fixed, moving = sides.to_lps(len(matrix) - 1)
    return linear_file(moving @ matrix @ np.linalg.inv(fixed), name)


def linear_file(lps: Array, name: str) -> File:
    n = len(lps) - 1
    numbers = " ".join(map(repr, lps[:n, :n].ravel().tolist() + lps[:n, n].tolist()))
    file = File.new(name)
    file.path.write_text(f"#Insight Transform File V1.0\n#Transform 0\nTransform: AffineTransform_double_{n}_{n}\n"
                         f"Parameters: {numbers}\nFixedParameters:{' 0' * n}\n")
    return file


def points_file(value: Any, name: str, sides: Sides, side: int) -> File:
    """Rows of points in the coordinates of the fixed (0) or the moving (1) side, as a file for a job."""
    try:
        points = np.asarray(value, float)
    except (TypeError, ValueError):
        points = np.zeros(0)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise InputError(f"{name}: it is no list of points; give a path, or a row of 2 or 3 coordinates for each")
    n = points.shape[1]
    file = File.new(name + ".csv")
    np.savetxt(file.path, points @ sides.to_lps(n)[side][:n, :n].T, "%.17g", ",", header=",".join("xyz"[:n]),
               comments="")
    return file
