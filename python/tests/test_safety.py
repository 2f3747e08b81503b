"""Nothing of the caller's is replaced, copied or misread."""

from __future__ import annotations

import os
from pathlib import Path

import nibabel as nib
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import isophase
from scenes import picture


def test_a_result_never_follows_a_reused_folder(tmp_path: Path) -> None:
    out = tmp_path / "out"
    first = isophase.register(picture(), picture((3, -2)), model="translation", output=out)
    (out / "notes.txt").write_text("mine")
    assert "notes.txt" not in os.listdir(first.save(tmp_path / "copy"))
    isophase.register(picture(), picture((-1, 4)), model="translation", output=out, force=True)
    assert_allclose(first.summary["motion"]["shift"], [-2, 3], atol=0.05)
    for use in (lambda: first.apply(picture()), lambda: first.save(tmp_path / "other"),
                lambda: isophase.apply(first.transform, picture())):
        with pytest.raises(isophase.InputError, match="no longer holds this result"):
            use()


def test_the_file_behind_a_loaded_image_is_an_input(tmp_path: Path) -> None:
    file = tmp_path / "registered.nii.gz"
    nib.save(nib.Nifti1Image(picture((1, 1)), np.eye(4)), file)
    before, fixed = file.read_bytes(), nib.Nifti1Image(picture(), np.eye(4))
    with pytest.raises(isophase.InputError, match="is an input"):
        isophase.register(fixed, nib.load(file), model="translation").save(tmp_path, force=True)
    with pytest.raises(isophase.InputError, match="is an input"):
        isophase.apply(np.eye(4), nib.load(file), output=file, force=True)
    assert file.read_bytes() == before


def test_stated_labels_stay_labels() -> None:
    atlas = nib.Nifti1Image((10 + 20 * (np.indices((8, 8, 8)).sum(0) % 3)).astype("u1"), np.eye(4))
    atlas.header.set_intent("label")
    shift = np.eye(4)
    shift[0, 3] = 0.3
    moved = isophase.apply(shift, atlas)
    assert moved.header["intent_code"] == 1002
    assert_array_equal(moved.dataobj, atlas.dataobj)


def test_other_orders_of_axes_are_refused() -> None:
    transform = pytest.importorskip("skimage.transform")
    with pytest.raises(isophase.InputError, match="order its axes"):
        isophase.apply(transform.AffineTransform(translation=(5, 0)), picture())
