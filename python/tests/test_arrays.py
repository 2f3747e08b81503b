"""NumPy arrays: their axes, types and spacing, and what is refused."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.ndimage import map_coordinates

import isophase
from scenes import agreement, centred, indices, motion, moved, picture, view

SHIFT = (3.4, -6.7)
FIXED, MOVING = picture(), picture(SHIFT)


def test_a_shift_is_in_the_order_of_the_axes() -> None:
    result = isophase.register(FIXED, MOVING, model="translation")
    assert result.aligned and result.reasons == [] and result.uncertainty is None
    assert_allclose(result.transform, motion(0, SHIFT), atol=0.02)
    assert_allclose(result.transform([13.4, 3.3], inverse=True), [10, 10], atol=0.02)
    assert result.image.flags.c_contiguous and result.image.flags.writeable
    assert agreement(result.image, FIXED, 8) > 0.999


def test_each_volume_has_its_own_spacing() -> None:
    shapes, spacings = [(28, 44, 36), (40, 30, 48)], [(2.0, 1.25, 1.5), (1.5, 2.0, 1.25)]
    grids, truth = list(map(centred, shapes, spacings)), motion([10, -25, 15], [2, -1, 3])
    fixed = view(shapes[0], grids[0])
    result = isophase.register(fixed, view(shapes[1], grids[1], truth), spacing=spacings)
    voxels = indices(shapes[0])[5::9, 5::9, 5::9]
    expected = moved(np.linalg.inv(grids[1]) @ truth @ grids[0], voxels) * spacings[1]
    assert result.aligned and agreement(result.image, fixed) > 0.995
    assert_allclose(result.transform(voxels * spacings[0]), expected, atol=0.1)


@pytest.mark.parametrize("layout", [
    np.asfortranarray, lambda a: a[::-1, ::-1].copy()[::-1, ::-1], lambda a: np.repeat(a, 2, 1)[:, ::2],
    lambda a: a.astype(">f4"), lambda a: np.broadcast_to(a, a.shape), np.ma.asarray])
def test_the_layout_in_memory_changes_nothing(layout: Callable[[np.ndarray], np.ndarray]) -> None:
    plain, other = isophase.register(FIXED, MOVING), isophase.register(layout(FIXED), layout(MOVING))
    assert_array_equal(other.transform.matrix, plain.transform.matrix)
    assert_array_equal(other.image, plain.image)


@pytest.mark.parametrize("dtype", ["?", "u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8", "c8", "c16"])
def test_every_type_keeps_its_values(dtype: str) -> None:
    random, kind = np.random.default_rng(2), np.dtype(dtype).kind
    if kind in "iu":
        data = np.frombuffer(random.bytes(120 * int(dtype[1])), dtype).reshape(10, 12)
    else:
        data = (random.normal(size=(10, 12)).clip(0) * (1 + 2j if kind == "c" else 1)).astype(dtype)
    shifted = isophase.apply(motion(0, [1, 2]), data, labels=True)
    assert shifted.dtype == dtype
    assert_array_equal(shifted[:-1, :-2], data[1:, 2:])


@pytest.mark.parametrize("axis", [0, 1, -1])
def test_channels_stay_on_their_axis(axis: int) -> None:
    fixed, moving = (np.stack([one, one / 2, one / 3], axis).astype(np.uint8) for one in (FIXED, MOVING))
    result = isophase.register(fixed, moving, channel_axis=axis)
    assert result.aligned and result.image.dtype == np.uint8
    assert np.abs(np.moveaxis(result.image - fixed.astype(int), axis, -1)[8:-8, 8:-8]).max() <= 4
    assert_array_equal(result.apply(moving), result.image)
    assert agreement(result.apply(MOVING), FIXED, 8) > 0.999


def test_the_chosen_channel_leads_the_others() -> None:
    fixed, moving = np.stack([FIXED, FIXED]), np.stack([picture((-4, 2)), MOVING])
    result = isophase.register(fixed, moving, model="translation", channel_axis=0, channel=1)
    assert result.aligned and result.image.shape == fixed.shape
    assert_allclose(result.transform([0, 0]), SHIFT, atol=0.05)


def test_a_mask_chooses_between_two_motions() -> None:
    moving = np.hstack([MOVING[:, :48], picture((-4, 2))[:, 48:]])
    for columns, shift in ((slice(8, 46), SHIFT), (slice(52, 90), (-4, 2))):
        mask = np.zeros(FIXED.shape, bool)
        mask[:, columns] = True
        result = isophase.register(FIXED, moving, model="translation", fixed_mask=mask, spacing=0.5)
        assert_allclose(result.transform([0, 0]), np.multiply(shift, 0.5), atol=0.05)


def test_guesses_are_in_the_same_coordinates() -> None:
    fixed, moving = picture(shape=(72, 140))[:, 44:], picture(shape=(72, 140))[:, :96]
    points = np.array([[10, 5], [60, 10], [30, 40]])
    starts: list[dict[str, Any]] = [
        {"initial": motion(0, [1, 43])}, {"fixed_points": points, "moving_points": points + [0, 43]},
        {"initial": isophase.register(fixed, moving).transform}]
    for start in starts:
        result = isophase.register(fixed, moving, model="translation", set={"auto.search": "none"}, **start)
        assert_allclose(result.transform([30, 20]), [30, 64], atol=0.05)


def test_masked_values_are_left_out_with_a_warning() -> None:
    with pytest.warns(isophase.InputWarning, match="^moving: voxels that are NaN"):
        result = isophase.register(FIXED, np.ma.masked_greater(MOVING, 190), model="translation")
    assert_allclose(result.transform([0, 0]), SHIFT, atol=0.05)
    assert result.summary["warnings"][0].startswith("moving: ")


def test_a_deformation_moves_points_as_it_moves_the_image() -> None:
    fixed, voxels = picture(shape=(96, 128)), indices((96, 128))
    bend = np.stack([2 * np.sin(voxels[..., 1] / 25), 1.5 * np.cos(voxels[..., 0] / 20)], -1)
    warped = map_coordinates(fixed, np.moveaxis(voxels + bend, -1, 0), mode="nearest")
    result = isophase.register(warped, fixed, model="deformable", spacing=(2, 1.5))
    transform, inner = result.transform, (slice(12, -12),) * 2
    assert result.aligned and transform.displacement is not None
    assert np.abs(transform.displacement / (2, 1.5) - bend)[inner].mean() < 0.15
    points = voxels[inner] * (2, 1.5)
    assert_allclose(transform(points) - points, transform.displacement[inner], atol=0.01)
    assert_allclose(transform(transform(points), inverse=True), points, atol=0.1)
    assert result.uncertainty.shape == fixed.shape and 0 < np.median(result.uncertainty) < 2
    assert agreement(result.apply(fixed), result.image) > 0.9999
    assert agreement(result.apply(warped, inverse=True), fixed, 12) > 0.99


def test_each_doubtful_result_warns_at_the_callers_line() -> None:
    with pytest.warns(isophase.DoubtWarning, match="doubtful") as caught:
        result = isophase.register(FIXED, picture(seed=2))
    assert not result.aligned and result.reasons and caught[0].filename == __file__
    assert "--" not in " ".join(result.reasons)


@pytest.mark.parametrize("moving, options, line", [
    (np.zeros((72, 96)), {}, "moving: it has no structure"),
    (np.zeros((0, 96)), {}, "moving: it is empty"),
    (np.zeros(50), {}, "moving: its shape is (50,)"),
    (np.zeros((72, 96, 3)), {}, "give channel_axis=-1"),
    (np.zeros((72, 96), "M8[s]"), {}, "moving: its type is datetime64"),
    (None, {}, "moving: this NoneType is no image"),
    ([[1, 2], [3]], {}, "moving: this list is no image"),
    ("scan.nii", {}, "give only arrays, or none"),
    (MOVING, {"model": "wobbly"}, 'model="wobbly": the value is not allowed; give one of translation'),
    (MOVING, {"modle": "rigid"}, "modle: register has no such option"),
    (MOVING, {"spacing": (1, 2, 3)}, "spacing=(1, 2, 3): it does not fit fixed"),
    (MOVING, {"spacing": (1, np.nan)}, "it does not fit fixed"),
    (MOVING, {"spacing": [(1, 1)]}, "spacing: it has none for moving"),
    (MOVING, {"channel_axis": 5}, "channel_axis=5: fixed has no such axis"),
    (MOVING, {"threads": 0}, "threads=0: the value is not allowed"),
    (MOVING, {"initial": np.ones((3, 3))}, "initial: it is no transform"),
    (MOVING, {"fixed_mask": np.zeros((72, 96))}, "fixed_mask: the mask covers no voxel"),
    (MOVING, {"fixed_points": [[1, 2]]}, "moving_points: it is required")])
def test_bad_input_gets_one_line(moving: Any, options: dict[str, Any], line: str) -> None:
    with pytest.raises(isophase.InputError, match=re.escape(line)) as refusal:
        isophase.register(FIXED, moving, **options)
    assert re.fullmatch("[^/\n]+: .+; .+", str(refusal.value))
