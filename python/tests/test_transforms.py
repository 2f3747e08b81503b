"""Transforms are loaded, composed, inverted and exchanged, and guidance comes in the images' coordinates."""

from __future__ import annotations

from pathlib import Path

import nibabel as nib
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import isophase
from scenes import agreement, picture

POINTS = np.array([[30.0, 40], [40, 55], [25, 60]])


@pytest.fixture(scope="module")
def bent() -> isophase.Result:
    y, x = np.indices(picture().shape)
    return isophase.register(ndimage.map_coordinates(picture(), [y + 1.5 * np.sin(x / 14), x], mode="nearest"),
                             picture(), model="deformable")


def test_a_loaded_result_is_the_saved_one(bent: isophase.Result, tmp_path: Path) -> None:
    loaded = isophase.load(bent.save(tmp_path / "out"))
    assert (loaded.aligned, loaded.reasons) == (bent.aligned, bent.reasons)
    assert loaded.image.name.startswith("registered.") and loaded.summary["model"] == "deformable"
    assert_allclose(loaded.transform(POINTS[:, ::-1])[:, ::-1], bent.transform(POINTS), atol=1e-3)
    assert_allclose(loaded.apply(picture()), bent.image, atol=0.05)
    with pytest.raises(isophase.InputError, match="no result folder"):
        isophase.load(tmp_path)


def test_composing_and_inverting_agree_with_the_steps(bent: isophase.Result) -> None:
    field = bent.transform
    shift = isophase.register(picture((3, -2))[4:, 6:], picture(), model="translation").transform
    for a, b in ((field, shift), (shift, field), (shift, shift), (field, field)):
        assert_allclose((a @ b)(POINTS), a(b(POINTS)), atol=0.02)
    for one in (field, shift):
        assert_allclose(one.inverse()(one(POINTS)), POINTS, atol=0.02)
    both = isophase.apply(field @ shift, picture())
    assert both.shape == picture()[4:, 6:].shape
    assert agreement(both, isophase.apply(field, picture(), then=shift)) > 0.999
    assert isophase.apply(shift.inverse(), both).shape == picture().shape


def test_the_jacobian_is_that_of_the_displacement(bent: isophase.Result) -> None:
    offsets = bent.transform.displacement
    assert offsets is not None
    slopes = np.stack([np.stack(np.gradient(offsets[..., axis]), -1) for axis in range(2)], -2)
    assert_allclose(bent.transform.jacobian()[2:-2, 2:-2], np.linalg.det(np.eye(2) + slopes)[2:-2, 2:-2], atol=0.01)


def test_simpleitk_moves_points_as_we_do(bent: isophase.Result) -> None:
    sitk = pytest.importorskip("SimpleITK")
    theirs = bent.transform.to_simpleitk()
    assert_allclose([theirs.TransformPoint(p[::-1].tolist())[::-1] for p in POINTS], bent.transform(POINTS), atol=1e-3)
    image = sitk.GetImageFromArray(picture())
    turn = sitk.Euler2DTransform((40, 30), 0.2, (1, 2))
    spline = sitk.BSplineTransformInitializer(image, (3, 3))
    spline.SetParameters(np.random.default_rng(1).normal(0, 1, spline.GetNumberOfParameters()).tolist())
    for given in (turn, theirs, spline, sitk.CompositeTransform([turn, sitk.CompositeTransform([turn, theirs])])):
        ours = isophase.Transform.from_simpleitk(given, None if given is theirs else image)
        expected = [given.TransformPoint(p.tolist()) for p in POINTS]
        assert_allclose(ours(POINTS), expected, atol=0.02)
        assert_allclose([ours.to_simpleitk().TransformPoint(p.tolist()) for p in POINTS], expected, atol=0.02)
    assert agreement(sitk.GetArrayFromImage(isophase.apply(turn, image)),
                     sitk.GetArrayFromImage(sitk.Resample(image, turn))) > 0.999


def test_labels_and_points_lie_on_their_own_sides() -> None:
    fixed, moving = picture()[4:, 6:], picture()
    labels = (moving > np.median(moving)).astype("u1")
    result = isophase.register(fixed, moving, model="translation", check_labels=(labels[4:, 6:], labels),
                               guide_points=(POINTS.tolist(), POINTS + [4, 6]))
    assert result.aligned and result.summary["dice"]["mean"] == 1 > result.summary["dice"]["before"]
    assert_allclose(result.transform(POINTS), POINTS + [4, 6], atol=0.05)


def test_a_saved_field_is_still_a_transform() -> None:
    fixed, moving = (nib.Nifti1Image(picture(shift), np.eye(4)) for shift in ((0, 0), (1, 0)))
    result = isophase.register(fixed, moving, model="deformable")
    assert result.read("displacement.nii.gz").header["intent_code"] == 1007
    assert_array_equal(result.transform.jacobian().affine, fixed.affine)


def test_evaluate_takes_arrays_with_a_result_or_a_matrix() -> None:
    labels = (picture() > np.median(picture())).astype("u1")
    result = isophase.register(picture()[4:, 6:], picture(), model="translation")
    for transform in (result, [[1, 0, 4], [0, 1, 6], [0, 0, 1]]):
        found = isophase.evaluate(transform, labels=(labels[4:, 6:], labels), points=(POINTS, POINTS + [4, 9])).summary
        assert_allclose([found["dice"]["mean"], found["landmarkError"]["mean"]], [1, 3], atol=0.05)


def test_unwarp_finds_a_known_field_in_images_in_memory() -> None:
    x, y, z = np.indices((24, 40, 12))
    head = ndimage.gaussian_filter(np.random.default_rng(2).random(x.shape), 1.5) - 0.4
    head = 1000 * head * np.exp(-((x - 12) / 9.0) ** 4 - ((y - 20) / 13.0) ** 4)
    up, down = (nib.Nifti1Image(ndimage.shift(head, (0, way, 0)).astype("f4"), np.diag([2.0, 2, 2, 1]))
                for way in (1, -1))
    result = isophase.unwarp(up, down, direction="j", readout_time=0.05)
    assert agreement(result.image.get_fdata(), head) > 0.99
    assert agreement(result.apply(up).get_fdata(), head) > 0.99


def test_sections_and_rounds_come_back_as_arrays() -> None:
    shifts = ((0, 0), (3, -2), (-2, 1))
    volume = isophase.stack(np.stack([picture(shift) for shift in shifts]), model="translation").image
    assert len(volume) == 3 and agreement(volume[1][8:-8, 8:-8], volume[2][8:-8, 8:-8]) > 0.99
    rounds = [np.stack([picture(shift), picture(shift) / 2], -1) for shift in shifts[:2]]
    merged = isophase.merge(*rounds, channel_axis=-1, model="translation").image
    assert merged.shape == (*picture().shape, 4)
    assert agreement(merged[8:-8, 8:-8, 0], merged[8:-8, 8:-8, 3]) > 0.99
