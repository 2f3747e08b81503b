"""Prints where an ITK transform that plastimatch cannot read takes the point (1, 2, 3)."""

from __future__ import annotations

import re
import sys
from pathlib import Path

import h5py
import numpy as np
from scipy import io, ndimage
from scipy.spatial.transform import Rotation

POINT = np.array([1.0, 2.0, 3.0])


def entry(path: Path) -> tuple[np.ndarray, np.ndarray]:
    """The parameters and fixed parameters of the first transform that has any."""
    if path.suffix == ".mat":
        found = [values.ravel() for values in io.loadmat(path).values()]
    elif path.suffix == ".h5":
        group = h5py.File(path)["TransformGroup/1"]
        found = [group[key][:] for key in sorted(group, reverse=True) if key.endswith("Parameters")]
    else:
        lines = re.findall(r"Parameters: (.+)", path.read_text())
        found = [np.array(line.split(), float) for line in lines]
    return found[0], found[1]


def mapped(path: Path) -> np.ndarray:
    values, fixed = entry(path)
    if values.size > 12:
        index = np.linalg.solve(fixed[9:].reshape(3, 3) * fixed[6:9], POINT - fixed[3:6])
        parts = values.reshape(3, *fixed[2::-1].astype(int))
        bulk = np.array(re.findall(r"\nParameters: (.+)", path.read_text())[1].split(), float)
        offset = [ndimage.map_coordinates(part, index[::-1, None], prefilter=False)[0] for part in parts]
        return bulk[:9].reshape(3, 3) @ POINT + bulk[9:] + offset
    if values.size == 12:
        block = values[:9].reshape(3, 3)
    elif path.suffix == ".mat":
        block = Rotation.from_quat([*values[:3], np.sqrt(1 - values[:3] @ values[:3])]).as_matrix()
    else:
        block = Rotation.from_euler("ZXY", values[[2, 0, 1]]).as_matrix()
    return block @ (POINT - fixed[:3]) + fixed[:3] + values[-3:]


if __name__ == "__main__":
    print(*mapped(Path(sys.argv[1])))
