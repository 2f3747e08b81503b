"""Checks outlines with Shapely, matrices with MRtrix, and FSL's warps by their definition.

Usage: handover.py ISOPHASE FOLDER
"""

import json
import os
import subprocess
import sys

import nibabel as nib
import numpy as np
from shapely import affinity, geometry

RAS_LPS = np.diag([-1.0, -1, 1, 1])
# From fixed to moving points, in RAS.
MATRIX = np.array([[0.98, -0.15, 0, 1], [0.15, 0.98, 0.05, -2], [0, -0.05, 1.02, 0.5], [0, 0, 0, 1]])


def isophase(line):
    subprocess.run([sys.argv[1], *line.split(), "--quiet"], check=True)


def through(matrix, points):
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def voxels(image):
    return np.moveaxis(np.indices(image.shape[:3]), 0, -1)


def ramp(points):
    return points @ [1.0, 10, 100]


def scaled_voxels(image):
    """FSL's coordinates: indices times spacings, with the first axis reversed if the grid is right-handed."""
    matrix = np.diag([*image.header.get_zooms()[:3], 1.0])
    if np.linalg.det(image.affine) > 0:
        matrix[0] = -matrix[0, 0], 0, 0, matrix[0, 0] * (image.shape[0] - 1)
    return matrix


def outlines():
    ring = geometry.Polygon([(2, 2), (30, 4), (25, 28), (3, 20)], [[(10, 10), (10, 15), (16, 12)]])
    with open("a.geojson", "w") as file:
        json.dump({"type": "Feature", "geometry": geometry.mapping(ring), "properties": {}}, file)
    with open("mirror.tfm", "w") as file:
        file.write("#Insight Transform File V1.0\nTransform: AffineTransform_double_2_2\n"
                   "Parameters: -2 0 0 1 80 3\nFixedParameters: 0 0\n")
    isophase("apply mirror.tfm a.geojson --inverse --transform-units px -o b.geojson")
    with open("b.geojson") as file:
        moved = geometry.shape(json.load(file)["geometry"])
    # Outlines count from a pixel's corner, and transforms from its centre.
    expected = affinity.affine_transform(ring, [-2, 0, 0, 1, 81.5, 3])
    assert moved.is_valid and len(moved.interiors) == 1 and moved.symmetric_difference(expected).area < 1e-3


def volumes():
    fixed = nib.Nifti1Image(np.zeros((6, 7, 5), "f4"), nib.affines.from_matvec(np.diag([1.5, 1, 2]), [-4, -3, -4]))
    place = nib.affines.from_matvec(np.diag([-1, 1.2, 1]), [12, -14, -12])
    moving = nib.Nifti1Image(np.zeros((24, 24, 24), "f4"), place)
    moving.dataobj[:] = ramp(through(moving.affine, voxels(moving)))
    nib.save(fixed, "fixed.nii")
    nib.save(moving, "moving.nii")
    points = through(fixed.affine, voxels(fixed))
    lps = RAS_LPS @ MATRIX @ RAS_LPS
    with open("linear.tfm", "w") as file:
        file.write("#Insight Transform File V1.0\nTransform: AffineTransform_double_3_3\nParameters: "
                   + " ".join(map(str, [*lps[:3, :3].ravel(), *lps[:3, 3]])) + "\nFixedParameters: 0 0 0\n")
    isophase("convert linear.tfm linear.ras")
    subprocess.run("mrtransform moving.nii -linear linear.ras -template fixed.nii -interp linear -oversample 1 "
                   "-quiet theirs.nii".split(), check=True)
    theirs = nib.load("theirs.nii")
    assert np.allclose(theirs.get_fdata(), ramp(through(MATRIX @ theirs.affine, voxels(theirs))), atol=0.01)

    partners = through(MATRIX, points) + np.sin(points[..., ::-1] / 3)
    field = nib.Nifti1Image(np.float32((partners - points) * [-1, -1, 1])[:, :, :, None], fixed.affine)
    field.header.set_intent("vector")
    nib.save(field, "field.nii")
    isophase("convert field.nii warp.nii --to fnirt --moving moving.nii")
    warp = nib.load("warp.nii")
    assert warp.shape == (*fixed.shape, 3) and warp.header["intent_code"] == 2006
    reached = through(scaled_voxels(fixed), voxels(fixed)) + warp.get_fdata()
    assert np.allclose(through(moving.affine @ np.linalg.inv(scaled_voxels(moving)), reached), partners, atol=0.01)


os.chdir(sys.argv[2])
outlines()
volumes()
