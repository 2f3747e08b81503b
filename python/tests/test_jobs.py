"""The other jobs, result folders, the notebook's view and Nipype."""

from __future__ import annotations

import csv
import html
import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal

import isophase
from scenes import agreement, centred, motion, picture, scan, view

DROP_INS = Path(__file__).resolve().parents[2] / "examples/difference/target"
SHIFTS = [(0, 0), (1.5, -2), (3, 1.25), (-2, 4), (1, 1)]
GRID = centred((32, 36, 34), [1.8, -1.6, 1.7])
FIXED, MOVING = scan((32, 36, 34), GRID), scan((32, 36, 34), GRID, motion([5, 0, -8], [2, 1, -3]))


def test_a_saved_result_is_an_ordinary_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    moving = nib.Nifti1Image(MOVING.get_fdata(), GRID)
    result = isophase.register(FIXED, moving)
    # Neither a change to an input nor a later registration may reach it.
    moving.dataobj[:] = 0
    isophase.register(picture(), picture((1, 2)))
    folder = result.save(tmp_path / "out")
    assert sorted(os.listdir(folder)) == ["registered.nii.gz", "report.html", "result.json", "transform.tfm"]
    assert_array_equal(nib.load(folder / "registered.nii.gz").get_fdata(), result.image.get_fdata())
    assert json.loads((folder / "result.json").read_text()) == result.summary
    assert result.summary["verdict"] == "aligned" and result.summary["inputs"]["moving"]["name"] == "moving"
    assert_allclose(isophase.apply(folder, MOVING).get_fdata(), result.image.get_fdata(), atol=1e-3)
    with pytest.raises(isophase.InputError, match="exists already; replace it with force=True"):
        result.save(folder)
    monkeypatch.chdir(folder)
    result.save(".", force=True)
    assert os.path.exists("result.json")


def test_a_notebook_shows_the_report_in_a_frame() -> None:
    result = isophase.register(picture(), picture((1, 2)))
    page = result._repr_html_()
    assert page and page.startswith("<iframe") and page.count("<") == 2
    assert "moving onto fixed" in html.unescape(page) and "aligned" in repr(result)


def test_a_pickle_stands_on_its_own(tmp_path: Path) -> None:
    result = isophase.register(picture(), picture((1, 2)))
    image, pickled = result.image, pickle.dumps(result)
    del result
    copy = pickle.loads(pickled)
    assert_array_equal(copy.apply(picture((1, 2))), image)
    assert (copy.save(tmp_path / "out") / "registered.tif").read_bytes().startswith(b"II*")


def test_time_is_the_first_axis_of_an_array(tmp_path: Path) -> None:
    series = np.stack([picture(shift) for shift in SHIFTS])
    result = isophase.stabilize(series, model="translation")
    assert result.aligned and result.image.shape == series.shape
    assert_allclose([transform([0, 0]) for transform in result.transforms], SHIFTS, atol=0.05)
    assert min(agreement(frame, series[0], 8) for frame in result.image) > 0.999
    assert_allclose(result.apply(series), result.image, atol=1e-3)
    assert agreement(isophase.apply(result.transforms[3], series[3]), series[0], 8) > 0.999
    assert len(result.read("motion.csv").splitlines()) == 1 + len(SHIFTS)
    assert len(os.listdir(result.save(tmp_path / "out") / "transforms")) == len(SHIFTS)
    mean = isophase.stabilize(series, model="translation", reference="mean").transforms
    assert_allclose(mean[2]([0, 0]) - mean[0]([0, 0]), SHIFTS[2], atol=0.05)
    direct = isophase.stabilize(series, model="translation", output=tmp_path / "out", force=True)
    assert_array_equal(direct.image, result.image)


def test_time_is_the_last_axis_for_nibabel(tmp_path: Path) -> None:
    series = nib.concat_images([MOVING, FIXED, MOVING])
    result = isophase.stabilize(series, reference=1)
    assert result.aligned and agreement(result.image.get_fdata()[..., 2], FIXED.get_fdata()) > 0.995
    assert_allclose(result.transforms[0]([0, 0, 0]), [2, 1, -3], atol=0.1)
    saved = nib.load(result.save(tmp_path / "out") / "stabilized.nii.gz")
    assert_array_equal(saved.get_fdata(), result.image.get_fdata())


def test_thick_scans_fuse_into_a_sharp_one() -> None:
    fine, shift = centred((48,) * 3, [1.25] * 3), motion([0, 0, 0], [1, -2, 1.5])
    sharp = view((48,) * 3, fine)
    result = isophase.fuse([sharp[::3], view((48,) * 3, fine, shift)[:, :, ::3]],
                           spacing=[(3.75, 1.25, 1.25), (1.25, 1.25, 3.75)])
    assert result.aligned and agreement(result.image, sharp) > 0.99
    assert_allclose(result.transforms[1], shift, atol=0.2)


def test_any_job_runs_from_its_description(tmp_path: Path) -> None:
    assert "fixed_mask: Use the fixed image" in isophase.jobs()["register"]
    nib.save(FIXED, tmp_path / "a.nii")
    nib.save(MOVING, tmp_path / "b.nii")
    (tmp_path / "pairs.csv").write_text("name,fixed,moving\none,a.nii,b.nii\ntwo,a.nii,absent.nii\n")
    with pytest.warns(isophase.DoubtWarning, match="absent.nii"):
        result = isophase.run("batch", tmp_path / "pairs.csv", output=tmp_path / "out")
    assert not result.aligned and (tmp_path / "out/one/transform.tfm").exists()
    with pytest.raises(isophase.InputError, match="there is no such job; give one of .*register"):
        isophase.run("regster")


def test_lists_and_groups_of_arrays() -> None:
    pictures = [picture(shift) for shift in ((0, 0), (2, -1), (-2, 1))]
    labels = [np.digitize(one, [128, 150]).astype(np.uint16) for one in pictures]
    template = isophase.run("template", pictures, model="translation")
    assert template.aligned and agreement(template.image, pictures[0], 8) > 0.99
    found = isophase.run("label", pictures[0], atlas=list(zip(pictures[1:], labels[1:])), model="translation")
    assert found.aligned and np.mean(found.image == labels[0]) > 0.98
    assert found.read("confidence.nii.gz").shape == labels[0].shape


def test_a_folder_of_tiles_is_stitched(tmp_path: Path) -> None:
    scene, tiles = picture(shape=(100, 280)).astype(np.uint8), tmp_path / "tiles"
    tiles.mkdir()
    for i, start in enumerate((0, 77, 160)):
        tifffile.imwrite(tiles / f"tile{i}.tif", scene[:, start:start + 120])
    result = isophase.run("stitch", tiles)
    assert result.aligned and result.image.exists()
    places = [float(row["x"]) for row in csv.DictReader(result.read("tiles.csv").splitlines())]
    assert_allclose(np.subtract(places, places[0]), [0, 77, 160], atol=0.2)
    saved = result.save(tmp_path / "out") / result.image.name
    assert sorted(file.name for file in saved.rglob("*")) == sorted(file.name for file in result.image.rglob("*"))
    assert saved.exists()


@pytest.mark.skipif(not list(DROP_INS.glob("*.jar")), reason="examples/difference is not built")
def test_a_drop_ins_job_takes_and_gives_arrays() -> None:
    script = """
import isophase, scenes
result = isophase.run("difference", scenes.picture(), scenes.picture((2, 3)) - 5, absolute=True)
print(result.aligned, result.image.shape, round(result.image[10:-10, 10:-10].mean()))"""
    printed = subprocess.check_output([sys.executable, "-B", "-c", script], text=True, cwd=Path(__file__).parent,
                                      env=dict(os.environ, ISOPHASE_DROPINS=str(DROP_INS)))
    assert printed == "True (72, 96) 5\n"


def test_a_workflow_of_nipype(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("NIPYPE_NO_ET", "1")
    from nipype import Node, Workflow
    from isophase.nipype import Apply, Register, Stabilize

    monkeypatch.chdir(tmp_path)
    noise = nib.Nifti1Image(np.random.default_rng(1).random(FIXED.shape), GRID)
    labels, expected = (nib.Nifti1Image((one.get_fdata() // 60).astype(np.uint8), GRID) for one in (MOVING, FIXED))
    for name, image in dict(fixed=FIXED, bold=nib.concat_images([MOVING, FIXED]), labels=labels, noise=noise).items():
        nib.save(image, f"{name}.nii")
    still = Node(Stabilize(in_file=tmp_path / "bold.nii"), "still")
    register = Node(Register(fixed=tmp_path / "fixed.nii", num_threads=1), "register")
    carry = Node(Apply(in_file=tmp_path / "labels.nii", labels=True), "carry")
    workflow = Workflow("study", str(tmp_path))
    workflow.config["execution"].update(remove_unnecessary_outputs=False, poll_sleep_duration=0.1)
    workflow.connect([(still, register, [("out_file", "moving")]), (register, carry, [("result", "transform")])])
    outputs = {node.name: node.result.outputs for node in workflow.run("MultiProc", {"n_procs": 1})}
    assert outputs["register"].aligned and outputs["register"].transform.endswith("transform.tfm")
    assert np.mean(nib.load(outputs["carry"].out_file).get_fdata() == expected.get_fdata()) > 0.93

    with pytest.raises(isophase.IsophaseError, match="doubtful"), pytest.warns(isophase.DoubtWarning):
        Register(fixed="fixed.nii", moving="noise.nii").run()
