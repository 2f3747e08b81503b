"""A transform in the caller's coordinates."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _simpleitk
from ._errors import InputError
from ._form import Form
from ._java import JAVA, Message
from ._scratch import File, Scratch
from ._voxels import Array, Voxels, widened


@dataclass(frozen=True)
class Sides:
    """The two images between which a transform acts. They are not `known` of one that the caller only names."""

    fixed: Form = Form()
    moving: Form = Form()
    known: bool = True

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

    def __matmul__(self, other: Transform) -> Transform:
        """As for matrices, `(a @ b)(x)` is `a(b(x))`. An image travels through `a` first."""
        if not isinstance(other, Transform):
            return NotImplemented
        if self._sides.known and other._sides.known and self._sides.fixed.is_placed != other._sides.moving.is_placed:
            raise InputError("the transforms: one is between bare arrays and the other has a place in space;"
                             " compose only those of arrays, or none")
        ends = [sides for sides in (self._sides, other._sides) if sides.known] or [self._sides]
        return derived("compose", Sides(ends[-1].fixed, ends[0].moving, ends[0].known),
                       transforms=[self._file("first"), other._file("second")])

    def inverse(self) -> Transform:
        """The transform from moving points to fixed points."""
        return derived("invert", replace(self._sides, fixed=self._sides.moving, moving=self._sides.fixed),
                       transform=self._file("transform"))

    def jacobian(self) -> Any:
        """An image on the fixed grid, of the factor by which each voxel's volume is larger in the moving image."""
        form, image = self._sides.fixed, File.new("jacobian.nii.gz")
        JAVA.ask("jacobian", transform=self._file("transform"), image=image, drafting=not form.is_file)
        return replace(form.in_space(), load=None).image(image, form)

    def to_simpleitk(self) -> Any:
        """An `AffineTransform` or a `DisplacementFieldTransform` for `SimpleITK.Resample`. It is in LPS."""
        return _simpleitk.field(Voxels.read(self._field)) if self._field else _simpleitk.affine(self._lps)

    @staticmethod
    def from_simpleitk(transform: Any, like: Any = None) -> Transform:
        """Any transform of SimpleITK. Its coordinates stay LPS.

        `like` is the fixed SimpleITK image, on whose grid a deformation is sampled. Only a field brings its own.
        """
        file = _simpleitk.transform_file(_simpleitk.sampled(transform, like), "transform")
        return derived("compose", Sides(known=False), transforms=[file])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        if self._field:
            raise InputError("the transform: a deformation is no matrix; take its displacement, or call it on points")
        return np.asarray(self.matrix, dtype)

    def __repr__(self) -> str:
        rows = np.array2string(self.matrix, precision=4, suppress_small=True)
        return f"<isophase.Transform, {'a deformation with the linear part' if self._field else 'linear'}\n{rows}>"

    def _file(self, name: str) -> File:
        return self._folder or self._field or linear_file(self._lps, name)


def derived(request: str, sides: Sides, **members: Any) -> Transform:
    """A transform that Java makes of others."""
    folder = File("", Scratch())
    answer = JAVA.ask(request, folder=folder, **members)
    return described(answer, sides, folder, folder if answer.get("grids") else None)


def described(answer: Message, sides: Sides, output: File, folder: File | None) -> Transform:
    return Transform(np.array(answer["matrix"], float), sides,
                     None if answer["linear"] else output.beside(answer["file"]), folder)


def matrix_file(value: Any, name: str, sides: Sides) -> File:
    """A matrix in the caller's coordinates, as a file for a job."""
    if _simpleitk.is_transform(value):
        return _simpleitk.transform_file(value, name)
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
    return File(name, Scratch({name: itk_text(lps)}))


def itk_text(lps: Array) -> bytes:
    n = len(lps) - 1
    numbers = " ".join(map(repr, lps[:n, :n].ravel().tolist() + lps[:n, n].tolist()))
    return (f"#Insight Transform File V1.0\n#Transform 0\nTransform: AffineTransform_double_{n}_{n}\n"
            f"Parameters: {numbers}\nFixedParameters:{' 0' * n}\n").encode()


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
