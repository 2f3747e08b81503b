"""Makes surfaces and streamlines with VTK and nibabel, or checks what a mirroring made of them.

Usage: geometry.py make|check FOLDER
"""

from __future__ import annotations

import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkStripper, vtkTriangleFilter
from vtkmodules.vtkFiltersSources import vtkSphereSource
from vtkmodules.vtkIOGeometry import vtkOBJReader, vtkOBJWriter, vtkSTLReader, vtkSTLWriter
from vtkmodules.vtkIOLegacy import vtkPolyDataReader, vtkPolyDataWriter
from vtkmodules.vtkIOPLY import vtkPLYReader, vtkPLYWriter

# The test takes every vertex through this map, in LPS.
MATRIX = np.array([[-1.5, 0.2, 0], [0, 1, 0.3], [0, 0, 2]])
SHIFT = np.array([5.0, -7, 3])
RAS = np.array([-1, -1, 1])
OFFSET = np.array([4.0, -9, 2])
LINES = [np.array([[0, 0, 0], [1, 2, 3], [2, 2, 9.0]]), np.array([[5, 5, 5], [6, 5, 4.0]])]
READERS = {".stl": vtkSTLReader, ".ply": vtkPLYReader, ".obj": vtkOBJReader, ".vtk": vtkPolyDataReader}


def sphere():
    source = vtkSphereSource()
    source.SetRadius(10)
    source.Update()
    surface = source.GetOutput()
    numbers = numpy_to_vtk(np.arange(surface.GetNumberOfPoints(), dtype="i4"), deep=True)
    numbers.SetName("number")
    surface.GetPointData().AddArray(numbers)
    return surface


def filtered(surface, step):
    step.SetInputData(surface)
    step.Update()
    return step.GetOutput()


def arrays(surface) -> tuple[np.ndarray, np.ndarray]:
    triangles = vtk_to_numpy(filtered(surface, vtkTriangleFilter()).GetPolys().GetConnectivityArray())
    return vtk_to_numpy(surface.GetPoints().GetData()), triangles.reshape(-1, 3)


def make(folder: Path) -> None:
    writers = {"ball.obj": vtkOBJWriter(), "strips.vtk": vtkPolyDataWriter()}
    for kind in ("ASCII", "Binary"):
        for ending, writer in (("stl", vtkSTLWriter()), ("ply", vtkPLYWriter()), ("vtk", vtkPolyDataWriter())):
            getattr(writer, "SetFileTypeTo" + kind)()
            writers[f"{kind}.{ending}"] = writer
    for name, writer in writers.items():
        writer.SetInputData(filtered(sphere(), vtkStripper()) if name == "strips.vtk" else sphere())
        writer.SetFileName(str(folder / name))
        writer.Write()
    points, triangles = arrays(sphere())
    centre = {"VolGeomC_" + axis: str(value) for axis, value in zip("RAS", OFFSET)}
    parts = [
        nib.gifti.GiftiDataArray((points * RAS - OFFSET).astype("f4"), "pointset", meta=centre),
        nib.gifti.GiftiDataArray(triangles.astype("i4"), "triangle"),
    ]
    nib.save(nib.gifti.GiftiImage(darrays=parts), folder / "ball.gii")
    nib.streamlines.save(nib.streamlines.Tractogram(LINES, affine_to_rasmm=np.eye(4)), str(folder / "lines.tck"))


def check_surface(name: str, points: np.ndarray, triangles: np.ndarray) -> None:
    def volume(corners: np.ndarray) -> float:
        return np.linalg.det(corners).sum() / 6

    before, faces = arrays(sphere())
    distances = np.linalg.norm(points[:, None] - (before @ MATRIX.T + SHIFT), axis=2)
    assert distances.min(0).max() < 1e-3 and distances.min(1).max() < 1e-3, name
    # The volume is positive only if the faces still look outward.
    assert np.isclose(volume(points[triangles]), 3 * volume(before[faces]), rtol=1e-3), name


def check(folder: Path) -> None:
    for path in sorted(folder.iterdir()):
        if path.suffix == ".gii":
            points, triangles = nib.load(path).agg_data(("pointset", "triangle"))
            check_surface(path.name, points * RAS, triangles)
        elif path.suffix == ".tck":
            lines = nib.streamlines.load(str(path)).streamlines
            assert len(lines) == len(LINES)
            for got, line in zip(lines, LINES):
                assert np.allclose(got * RAS, line * RAS @ MATRIX.T + SHIFT, atol=1e-4)
        else:
            reader = READERS[path.suffix]()
            reader.SetFileName(str(path))
            reader.Update()
            surface = reader.GetOutput()
            points, triangles = arrays(surface)
            check_surface(path.name, points, triangles)
            if path.suffix in (".obj", ".vtk") or path.name == "converted.ply":
                outward = (points - SHIFT) @ np.linalg.inv(MATRIX @ MATRIX.T)
                outward /= np.linalg.norm(outward, axis=1, keepdims=True)
                assert np.allclose(vtk_to_numpy(surface.GetPointData().GetNormals()), outward, atol=1e-3), path.name
            if path.suffix == ".vtk":
                assert (vtk_to_numpy(surface.GetPointData().GetArray("number")) == np.arange(len(points))).all()
        print(path.name)


if __name__ == "__main__":
    {"make": make, "check": check}[sys.argv[1]](Path(sys.argv[2]))
