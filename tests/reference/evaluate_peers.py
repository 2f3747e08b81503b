"""Checks `isophase evaluate` against ANTs and SimpleITK. Usage: evaluate_peers.py ISOPHASE, in an empty folder."""

import csv
import subprocess
import sys

import numpy as np
import SimpleITK as sitk


def placed(values, spacing, angle, origin, vector=False):
    image = sitk.GetImageFromArray(values, isVector=vector)
    image.SetSpacing(spacing)
    image.SetOrigin(origin)
    image.SetDirection(sitk.VersorTransform((0.2, 0.3, 0.9), angle).GetMatrix())
    return image


def balls(shape, radius):
    """Two balls that touch, and one that the border cuts."""
    at = np.moveaxis(np.indices(shape), 0, -1) / shape
    labels = np.zeros(shape, "u2")
    for label, centre in ((3, (0.5, 0.4, 0.4)), (17, (0.5, 0.6, 0.6)), (900, (0.9, 0.3, 0.7))):
        labels[np.linalg.norm(at - centre, axis=-1) < radius] = label
    return labels


def run(line):
    subprocess.run(line if isinstance(line, list) else line.split(), check=True, stdout=subprocess.DEVNULL)


def surface_distances(a, b):
    contours = [sitk.BinaryContour(mask, fullyConnected=False) for mask in (a, b)]
    distances = []
    for own, other in (contours, contours[::-1]):
        to_other = sitk.SignedMaurerDistanceMap(other, squaredDistance=False, useImageSpacing=True)
        distances.append(np.maximum(0, sitk.GetArrayFromImage(to_other))[sitk.GetArrayFromImage(own) > 0])
    return np.concatenate(distances)


shape = (20, 30, 34)
fixed = placed(balls(shape, 0.2), (1.0, 1.3, 2.1), 0.3, (5, -3, 2))
sitk.WriteImage(fixed, "fixed.nii.gz")
sitk.WriteImage(placed(balls((24, 28, 30), 0.23), (1.2, 1.4, 1.8), 0.2, (3, -3, 1)), "moving.nii.gz")
z, y, x = np.indices(shape)
offsets = np.stack([1.5 * np.sin(x / 7 + y / 9), np.cos(y / 6 - z / 5), 1.2 * np.sin(z / 5 + x / 8)], -1)
sitk.WriteImage(placed(offsets.astype("f4"), fixed.GetSpacing(), 0.3, fixed.GetOrigin(), True), "warp.nii.gz")

run([sys.argv[1], *"evaluate warp.nii.gz --labels fixed.nii.gz moving.nii.gz -o out".split()])
run("antsApplyTransforms -d 3 -i moving.nii.gz -r fixed.nii.gz -t warp.nii.gz -n NearestNeighbor -o warped.nii.gz")
run("LabelOverlapMeasures 3 fixed.nii.gz warped.nii.gz overlap.csv")
run("CreateJacobianDeterminantImage 3 warp.nii.gz jacobian.nii.gz 0 0")

with open("out/labels.csv", encoding="utf-8-sig") as ours, open("overlap.csv") as theirs:
    rows, dice = list(csv.DictReader(ours)), {row["Label"]: row["Dice"] for row in csv.DictReader(theirs)}
assert [row["label"] for row in rows] == ["3", "17", "900"], rows
warped = sitk.ReadImage("warped.nii.gz", sitk.sitkUInt16)
warped.CopyInformation(fixed)
for row in rows:
    label = int(row["label"])
    distances = surface_distances(fixed == label, warped == label)
    expected = dict(
        dice=float(dice[row["label"]]),
        surfaceMean=distances.mean(),
        surface95=np.percentile(distances, 95),
        surfaceMaximum=distances.max(),
    )
    for name, value in expected.items():
        print(label, name, row[name], value)
        assert abs(float(row[name]) - value) < 0.002, (label, name, row[name], value)

# ANTs takes differences of the fourth order, which reach two voxels from the border.
maps = [sitk.GetArrayFromImage(sitk.ReadImage(name))[2:-2, 2:-2, 2:-2]
        for name in ("out/jacobian.nii.gz", "jacobian.nii.gz")]
difference = np.abs(maps[0] - maps[1]).max()
print("jacobian", difference, np.ptp(maps[1]))
assert difference < 0.005 and np.ptp(maps[1]) > 0.5
