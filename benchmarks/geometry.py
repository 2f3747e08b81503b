"""Volumes and transforms in ITK's convention: LPS millimetres, fixed points to moving points."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import nibabel as nib
import numpy as np
from scipy import ndimage
from scipy.spatial.transform import Rotation

RAS_LPS = np.diag([-1.0, -1.0, 1.0, 1.0])

Mapping = Callable[[np.ndarray], np.ndarray]
"""Takes points (n, 3) of the fixed volume to their partners in the moving one."""


def linear(matrix: np.ndarray) -> Mapping:
    return lambda points: points @ matrix[:3, :3].T + matrix[:3, 3]


def about(centre: np.ndarray, block: np.ndarray, shift: np.ndarray) -> np.ndarray:
    """The 4x4 matrix that applies `block` around `centre`, then `shift`."""
    matrix = np.eye(4)
    matrix[:3, :3] = block
    matrix[:3, 3] = centre + shift - block @ centre
    return matrix


@dataclass(frozen=True)
class Volume:
    data: np.ndarray
    affine: np.ndarray  # voxel index to LPS

    @staticmethod
    def read(path: Path) -> Volume:
        image = nib.load(path)
        return Volume(np.squeeze(image.get_fdata(dtype=np.float32)), RAS_LPS @ image.affine)

    def write(self, path: Path, dtype: type = np.int16) -> Path:
        data = np.rint(self.data) if np.issubdtype(dtype, np.integer) else self.data
        image = nib.Nifti1Image(data.astype(dtype), RAS_LPS @ self.affine)
        image.set_qform(image.affine, 1)
        image.set_sform(image.affine, 1)
        image.header.set_xyzt_units("mm")
        nib.save(image, path)
        return path

    @property
    def shape(self) -> np.ndarray:
        return np.array(self.data.shape[:3])

    @property
    def spacing(self) -> np.ndarray:
        return np.linalg.norm(self.affine[:3, :3], axis=0)

    @property
    def centre(self) -> np.ndarray:
        return self.world((self.shape - 1) / 2)

    def world(self, indices: np.ndarray) -> np.ndarray:
        return linear(self.affine)(indices)

    def all_points(self) -> np.ndarray:
        return self.world(np.indices(self.data.shape[:3]).reshape(3, -1).T)

    def eight_points(self) -> np.ndarray:
        """The centres of the volume's eight octants."""
        return self.world(np.array(list(product((0.25, 0.75), repeat=3))) * (self.shape - 1))

    def sample(self, points: np.ndarray, order: int = 3, mode: str = "constant") -> np.ndarray:
        indices = linear(np.linalg.inv(self.affine))(points)
        return ndimage.map_coordinates(self.data, indices.T, order=order, mode=mode)

    def grid(self, shape: tuple[int, ...], spacing: tuple[float, ...]) -> Volume:
        """An empty volume with this one's centre and axes."""
        affine = np.eye(4)
        affine[:3, :3] = self.affine[:3, :3] / self.spacing * spacing
        affine[:3, 3] = self.centre - affine[:3, :3] @ ((np.array(shape) - 1) / 2)
        return Volume(np.zeros(shape, np.float32), affine)

    def onto(self, grid: Volume, mapping: Mapping = lambda p: p, order: int = 3) -> Volume:
        values = self.sample(mapping(grid.all_points()), order)
        return Volume(values.reshape(grid.shape), grid.affine)


def read_itk_text(path: Path) -> Mapping:
    """Reads a 3-D ITK text transform: affine, versor-rigid or translation."""
    fields = dict(re.findall(r"^(\w+): *(.*)$", path.read_text(), re.M))
    kind = fields["Transform"].split("_")[0]
    values = np.array(fields["Parameters"].split(), float)
    centre = np.array(fields.get("FixedParameters", "").split()[:3] or [0, 0, 0], float)
    if kind == "TranslationTransform":
        block = np.eye(3)
    elif kind == "VersorRigid3DTransform":
        block = Rotation.from_quat([*values[:3], np.sqrt(1 - values[:3] @ values[:3])]).as_matrix()
    elif kind in ("AffineTransform", "MatrixOffsetTransformBase"):
        block = values[:9].reshape(3, 3)
    else:
        raise ValueError(f"{path.name}: unknown transform {kind}")
    return linear(about(centre, block, values[-3:]))


def read_displacement(path: Path) -> Mapping:
    """Reads an ITK displacement field: (x, y, z, 1, 3), vectors in LPS millimetres."""
    field = Volume.read(path)
    parts = [Volume(field.data[..., axis], field.affine) for axis in range(3)]
    return lambda points: points + np.stack([p.sample(points, 1, "nearest") for p in parts], 1)
