"""Says, by programs other than Isophase, what the image samples in a folder hold.

Each line of output is JSON: a sample's name, and probes of the form
[x, y, z in LPS, frame, channel, value].
"""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import nibabel
import numpy as np
import pydicom
import tifffile

Probes = list[list[float]]
RAS_TO_LPS = np.diag([-1.0, -1.0, 1.0, 1.0])


def probes(values: np.ndarray, to_lps: np.ndarray) -> Probes:
    """Seeded voxels of an array with the axes x, y, z, frame and channel."""
    values = values.reshape(values.shape + (1,) * (5 - values.ndim))
    random = np.random.default_rng(1)
    busy = np.flatnonzero(values != values.flat[0])
    chosen = [0, values.size - 1, *random.choice(busy if busy.size else [0], 60)]
    return [[*(to_lps @ [*index[:3], 1])[:3], int(index[3]), int(index[4]), float(values[index])]
            for index in (np.unravel_index(flat, values.shape) for flat in chosen)]


def by_nibabel(path: Path) -> Probes:
    image = nibabel.load(path)
    values = np.asanyarray(image.dataobj)
    values = values.reshape(values.shape + (1,) * (4 - values.ndim))
    if values.dtype.names:
        values = np.stack([values[name] for name in values.dtype.names], -1)
    elif np.iscomplexobj(values):
        values = np.stack([values.real, values.imag], -1)
    if not image.header["qform_code"] and not image.header["sform_code"]:
        # The standard's first method; nibabel would follow Analyze.
        return probes(values, np.diag([*image.header.get_zooms(), 1]))
    return probes(values, RAS_TO_LPS @ image.affine)


def by_itk(path: Path) -> Probes:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "copy.nii")
        subprocess.run(["plastimatch", "convert", "--input", path, "--output-img", copy],
                       check=True, capture_output=True)
        return by_nibabel(copy)


def by_tifffile(path: Path) -> Probes:
    with tifffile.TiffFile(path) as file:
        series = file.series[0]
        axes = series.axes.translate(str.maketrans("QIS", "ZZC"))
        axes += "".join(axis for axis in "XYZTC" if axis not in axes)
        values = series.asarray()
        values = values.reshape(values.shape + (1,) * (5 - values.ndim))
        spacings = [1.0, 1.0, 1.0]
        unit = {"mm": 1, "micron": 1e-3, r"\u00B5m": 1e-3}.get((file.imagej_metadata or {}).get("unit", ""))
        if unit:
            count, length = file.pages[0].tags["XResolution"].value
            spacings = [unit * length / count] * 2 + [unit * file.imagej_metadata["spacing"]]
    return probes(values.transpose([axes.index(axis) for axis in "XYZTC"]), np.diag([*spacings, 1]))


def by_pydicom(path: Path) -> Probes:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["gdcmconv", "--raw", path, Path(folder, "raw.dcm")], check=True)
        data = pydicom.dcmread(Path(folder, "raw.dcm"))
        values = data.pixel_array.T * data.get("RescaleSlope", 1) + data.get("RescaleIntercept", 0)
    cosines = np.array(data.get("ImageOrientationPatient", [1, 0, 0, 0, 1, 0]), float)
    rows, columns = data.get("PixelSpacing", [1, 1])
    to_lps = np.diag([1, 1, float(data.get("SpacingBetweenSlices", 1)), 1])
    to_lps[:3, 0], to_lps[:3, 1] = cosines[:3] * columns, cosines[3:] * rows
    to_lps[:3, 3] = data.get("ImagePositionPatient", [0, 0, 0])
    return probes(values, to_lps)


def by_specification(path: Path) -> Probes:
    """The samples that plastimatch cannot pass on: lines, vectors, and single voxels."""
    raw = path.read_bytes()
    if "ascii" in path.name or "custom" in path.name:
        numbers = np.array(raw.split(b"\n\n")[-1].split(), float)
        return probes(numbers.reshape(-1, 3).T if "2d" in path.name else numbers, np.diag([1.0458, 2, 1, 1]))
    if "deform" in path.name:
        to_lps = np.array([[240, 0, 0, -120], [0, 240, 0, -120], [0, 0, 161.2, -80.6], [0, 0, 0, 1]])
        offsets = np.frombuffer(raw.split(b"\n\n", 1)[1], "<f8", 24).reshape(1, 2, 2, 2, 3)
        return probes(offsets.transpose(3, 2, 1, 0, 4), to_lps)
    if "Complex" in path.name:
        parts = np.frombuffer(raw[-181 * 217 * 8:], "<f4").reshape(1, 1, 217, 181, 2)
        return probes(parts.transpose(3, 2, 1, 0, 4), np.eye(4))
    return probes(np.frombuffer(raw.split(b"\n\n", 1)[1], "<f8", 1), np.eye(4))


def dicom(folder: Path) -> Iterator[tuple[Path, Probes]]:
    for path in sorted(folder.glob("pydicom/*.dcm")):
        yield path, by_pydicom(path)
    for path in sorted(folder.glob("transfer_syntaxes/*.dcm")):
        yield path, by_nibabel(path.parent / "ref/1.nii")
    for name in ("classic_4d_ge", "enhanced_siemens"):
        yield folder / name, by_nibabel(next(folder.glob(f"{name}/ref/*.nii")))
    for name in ("ax", "cor", "sag"):
        yield folder / "siemens_mosaic" / name, by_nibabel(next(folder.glob(f"siemens_mosaic/ref/{name}*")))
    for name in ("CT", "MR_T1", "PET"):
        published = folder.parent.parent / f"pairs/pet_ct_mr_sts002/{name}_image.nii.gz"
        yield folder / f"classic_sts002_{name.lower()}", by_nibabel(published)
    # Between its ends, this series is interpolated.
    tilted = sorted(folder.glob("ct_gantry_tilt_ge/*"),
                    key=lambda path: pydicom.dcmread(path).ImagePositionPatient[2])
    yield tilted[0].parent, by_pydicom(tilted[0]) + by_pydicom(tilted[-1])


def samples(formats: Path) -> Iterator[tuple[Path, Probes]]:
    for path in sorted(formats.glob("*/*")):
        if path.parent.name == "nifti" and ".img" not in path.name or path.name.endswith(".nii.gz"):
            yield path, by_nibabel(path)
        elif path.name.startswith(("test", "deform", "itkBrainSliceComplex")):
            yield path, by_specification(path)
        elif path.suffix in (".nrrd", ".nhdr") and ("bz2" in path.name or "minus_one" in path.name):
            # ITK reads few of these; they are published as one image.
            yield path, by_nibabel(path.with_name("BallBinary30x30x30.nii.gz"))
        elif path.suffix in (".nrrd", ".nhdr", ".mha", ".mhd"):
            yield path, by_itk(path)
        elif path.parent.name == "tiff":
            yield path, by_tifffile(path)
    yield from dicom(formats / "dicom")


if __name__ == "__main__":
    for sample, found in samples(Path(sys.argv[1])):
        print(json.dumps({"name": str(sample.relative_to(sys.argv[1])), "probes": found}))
