"""Images with a place in space land where their own libraries say that they should."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import nibabel as nib
import numpy as np
import pytest
from nibabel.processing import resample_from_to
from numpy.testing import assert_allclose, assert_array_equal

import isophase
from scenes import agreement, centred, indices, motion, moved, picture, scan, view

SHAPE = (32, 40, 36)
PLAIN = centred(SHAPE, [1.8, 1.5, 1.6])
OBLIQUE = motion([20, 10, -35], [1, 2, 0]) @ PLAIN
SHEARED = np.array([[1, 0.2, 0, 0], [0, 1, 0.1, 0], [0, 0, 1, 0], [0, 0, 0, 1]]) @ PLAIN
TRUTH = motion([8, -12, 5], [2.5, -1.5, 3])
POINTS = indices((2, 2, 2)) * 30.0 - 15
RAS_LPS = np.diag([-1.0, -1, 1, 1])
ORIENTATIONS = {"plain": [[0, 1], [1, 1], [2, 1]], "flipped": [[0, -1], [1, 1], [2, 1]],
                "permuted": [[2, 1], [0, 1], [1, 1]], "both": [[1, -1], [0, 1], [2, -1]]}
FIXED, MOVING = scan(SHAPE, PLAIN), scan(SHAPE, OBLIQUE, TRUTH)


@pytest.mark.parametrize("affine, first, second", [
    (PLAIN, "plain", "flipped"), (PLAIN, "flipped", "permuted"), (OBLIQUE, "permuted", "both"),
    (SHEARED, "both", "plain")])
def test_any_orientation_lands_where_nibabel_says(affine: np.ndarray, first: str, second: str) -> None:
    # Reorienting makes views with strides of any order and sign.
    fixed = scan(SHAPE, affine).as_reoriented(np.array(ORIENTATIONS[first]))
    moving = MOVING.as_reoriented(np.array(ORIENTATIONS[second]))
    result = isophase.register(fixed, moving)
    assert result.aligned and type(result.image) is nib.Nifti1Image
    assert_allclose(result.transform(POINTS), moved(TRUTH, POINTS), atol=0.1)
    assert_array_equal(result.image.affine, fixed.affine)
    expected = resample_from_to(moving, (fixed.shape, result.transform.matrix @ fixed.affine), order=1).get_fdata()
    assert_allclose(result.image.get_fdata()[expected > 0], expected[expected > 0], atol=0.05)

    labels = (moving.get_fdata() // 40).astype(np.int16)
    expected = resample_from_to(nib.Nifti1Image(labels, moving.affine),
                                (fixed.shape, result.transform.matrix @ fixed.affine), order=0).get_fdata()
    assert np.mean(result.apply(labels, labels=True) == expected) > 0.995
    back = result.apply(fixed, inverse=True)
    assert_array_equal(back.affine, moving.affine)
    assert agreement(back.get_fdata(), moving.get_fdata()) > 0.99


def test_a_matrix_is_in_ras_and_like_names_the_grid() -> None:
    like = scan((20, 22, 24), centred((20, 22, 24), [-2.5, 2.5, 2.5]))
    image = isophase.apply(TRUTH, MOVING, like=like)
    assert_array_equal(image.affine, like.affine)
    assert agreement(image.get_fdata(), like.get_fdata()) > 0.995


def test_a_header_keeps_its_meaning(tmp_path: Path) -> None:
    fixed = nib.Nifti1Image(FIXED.dataobj, PLAIN)
    fixed.set_sform(PLAIN, "mni")
    series = nib.Nifti2Image(np.stack([MOVING.dataobj] * 3, -1), OBLIQUE, dtype=np.int16)
    series.header["pixdim"][4] = 2500
    for image in (fixed, series):
        image.header.set_xyzt_units("micron", "msec")
    nib.save(series, tmp_path / "scaled.nii")
    with pytest.warns(isophase.InputWarning, match="mean of its 3 frames"):
        result = isophase.register(fixed, nib.load(tmp_path / "scaled.nii"))
    header = result.image.header
    assert type(result.image) is nib.Nifti2Image and result.image.shape == (*SHAPE, 3)
    assert (header["sform_code"], header.get_xyzt_units(), header.get_zooms()[3]) == (4, ("micron", "msec"), 2500)
    assert_allclose(result.image.affine, PLAIN)
    assert_allclose(result.transform(POINTS), moved(TRUTH, POINTS), atol=0.1)
    assert_allclose(result.image.get_fdata()[..., 2].mean(), FIXED.get_fdata().mean(), rtol=0.02)


def test_other_shapes_and_classes_come_back_as_they_went() -> None:
    affine = np.diag([-2.0, 1, 1, 1])
    slices = isophase.register(*(nib.Nifti1Image(picture(shift), affine) for shift in ((0, 0), (3, -2))))
    assert slices.image.shape == (72, 96)
    assert_allclose(slices.transform([-60, 40, 0]), [-66, 38, 0], atol=0.05)
    assert type(isophase.apply(TRUTH, nib.MGHImage(MOVING.dataobj, OBLIQUE))) is nib.MGHImage
    colours = np.frombuffer(np.random.default_rng(1).bytes(630), [(name, "u1") for name in "RGB"]).reshape(5, 6, 7)
    assert_array_equal(isophase.apply(np.eye(4), nib.Nifti1Image(colours, PLAIN)).dataobj, colours)


def test_paths_give_paths_and_agree_with_memory(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    nib.save(FIXED, "fixed é.nii")
    nib.save(MOVING, "moving.nii")
    result = isophase.register("fixed é.nii", Path("moving.nii"))
    assert_allclose(result.transform(POINTS), moved(RAS_LPS @ TRUTH @ RAS_LPS, POINTS), atol=0.1)
    assert_allclose(nib.load(result.image).get_fdata(), isophase.register(FIXED, MOVING).image.get_fdata(), atol=0.1)
    assert_allclose(isophase.register("fixed é.nii", MOVING).transform(POINTS), moved(TRUTH, POINTS), atol=0.1)

    path = result.apply("moving.nii")
    name = str(path)
    assert agreement(nib.load(path).get_fdata(), FIXED.get_fdata()) > 0.995
    del path
    assert not os.path.exists(name)
    assert result.apply("moving.nii", output="kept.nii") == tmp_path / "kept.nii"
    with pytest.raises(isophase.InputError, match="kept.nii exists already; replace it with force=True"):
        result.apply("moving.nii", output="kept.nii")
    with pytest.raises(isophase.InputError, match="absent.nii: there is no such file"):
        isophase.register("absent.nii", "moving.nii")


def test_a_bare_array_is_never_given_a_place_by_guessing() -> None:
    with pytest.raises(isophase.InputError, match="give only arrays, or none"):
        isophase.register(FIXED, MOVING.get_fdata())
    with pytest.raises(isophase.InputError, match=r"give the shape \(32, 40, 36\)"):
        isophase.register(FIXED, MOVING, fixed_mask=FIXED.get_fdata().T > 0)
    with pytest.raises(isophase.InputError, match="give only arrays, or none"):
        isophase.register(picture(), picture((1, 1))).apply(MOVING)
    with pytest.raises(isophase.InputError, match="spacing: there is no bare array"):
        isophase.register(FIXED, MOVING, spacing=2)
    with pytest.raises(isophase.InputError, match="moving: its geometry is flat"):
        flat = nib.Nifti1Image(MOVING.dataobj, PLAIN.copy())
        flat.affine[:, 0] = flat.affine[:, 1]
        isophase.register(FIXED, flat)


def test_simpleitk_images_are_in_lps_with_x_last() -> None:
    sitk = pytest.importorskip("SimpleITK")

    def image(affine: np.ndarray, truth: np.ndarray | None = None) -> Any:
        made = sitk.GetImageFromArray(view(SHAPE, affine, truth).T)
        made.SetSpacing([1.8, 1.5, 1.6])
        made.SetOrigin(affine[:3, 3].tolist())
        made.SetDirection((affine[:3, :3] / [1.8, 1.5, 1.6]).ravel().tolist())
        return made

    fixed = image(OBLIQUE)
    result = isophase.register(fixed, image(PLAIN, TRUTH))
    assert result.aligned and type(result.image) is type(fixed)
    assert_allclose(result.transform(POINTS), moved(TRUTH, POINTS), atol=0.1)
    for method in ("GetSize", "GetSpacing", "GetOrigin", "GetDirection"):
        assert_allclose(getattr(result.image, method)(), getattr(fixed, method)(), atol=1e-9)
    assert agreement(sitk.GetArrayFromImage(result.image), sitk.GetArrayFromImage(fixed)) > 0.995
