"""The images of nibabel, which is imported only by those who have such images."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._errors import InputError
from ._form import Form
from ._scratch import File
from ._voxels import Array, Voxels, widened

MILLIMETRES = {"meter": 1000.0, "micron": 0.001}
SPACES = {2: "aligned", 3: "talairach", 4: "mni", 5: "template"}
SECONDS = {"msec": 0.001, "usec": 1e-6}


@dataclass(frozen=True)
class Nibabel:
    """The class of an image, and what its header says that its affine does not."""

    kind: Any
    units: tuple[str, str]
    codes: tuple[int, int]

    def image(self, data: Array, axes: str, voxels: Voxels, grid: Form) -> Any:
        import nibabel

        # A file's grid is in millimetres.
        code = next((code for code, space in SPACES.items() if space == voxels.space), 1)
        place = grid.library if isinstance(grid.library, Nibabel) else Nibabel(self.kind, ("mm", ""), (code, code))
        affine = np.diag([*1 / np.array(scales(place.units[0])), 1.0]) @ widened(voxels.index_to_lps, 3)
        data = data.astype(np.uint8) if data.dtype == bool else data
        is_mgh = self.kind is nibabel.MGHImage and data.dtype.name in ("uint8", "int16", "int32", "float32")
        kind = self.kind if is_mgh or issubclass(self.kind, nibabel.Nifti1Pair) else nibabel.Nifti1Image
        header = kind.header_class()
        header.set_data_dtype(data.dtype)
        image = kind(data, affine, header)
        if "t" in axes:
            zooms = list(image.header.get_zooms())
            zooms[3] = voxels.frame_seconds / SECONDS.get(self.units[1], 1.0)
            image.header.set_zooms(zooms)
        if not is_mgh:
            image.header.set_xyzt_units(place.units[0], self.units[1])
            if voxels.channels == "DISPLACEMENT":
                image.header.set_intent("vector")
            if any(place.codes):
                image.header["qform_code"], image.header["sform_code"] = place.codes
        return image


def accepts(value: Any) -> bool:
    return hasattr(value, "dataobj") and hasattr(value, "affine")


def take(image: Any, name: str) -> tuple[Array, Form]:
    if image.affine is None:
        raise InputError(f"{name}: it has no affine; give it one, or give its bare array")
    try:
        data = np.asanyarray(image.dataobj)
    except (OSError, EOFError) as error:
        raise InputError(f"{name}: nibabel cannot read its voxels ({' '.join(str(error).split())});"
                         " copy or convert the scan again") from error
    if not 2 <= data.ndim <= 5:
        raise InputError(f"{name}: its shape is {data.shape}; give from two to five axes")
    if data.ndim > 3 and type(image).__name__.startswith("Minc"):
        raise InputError(f"{name}: the axes of a MINC series are not in the order of its affine;"
                         " give nibabel.Nifti1Image(numpy.moveaxis(data, 0, -1), affine), with time last")
    header = image.header
    if hasattr(header, "get_xyzt_units"):
        library = Nibabel(type(image), header.get_xyzt_units(), (int(header["qform_code"]), int(header["sform_code"])))
    else:
        library = Nibabel(type(image), ("mm", "msec" if hasattr(header, "get_vox2ras") else "sec"), (0, 2))
    seconds = float(header.get_zooms()[3]) * SECONDS.get(library.units[1], 1.0) if data.ndim > 3 else 1.0
    factors = scales(library.units[0])
    return data, Form("xyztc"[:data.ndim], "xyztc", factors, data.shape, data.dtype,
                      np.diag([*factors, 1.0]) @ image.affine, True, seconds if 0 < seconds < np.inf else 1.0, library,
                      SPACES.get(library.codes[1] or library.codes[0], "scanner"),
                      load if hasattr(header, "get_intent") and header["intent_code"] else None)


def write(image: Any, name: str) -> File:
    """An image with an intent, such as labels or tensors, as a file that Java reads with its meaning."""
    import nibabel

    file = File.new(name + ".nii")
    kind = nibabel.Nifti2Image if isinstance(image.header, nibabel.Nifti2Header) else nibabel.Nifti1Image
    data = np.asanyarray(image.dataobj)
    copy = kind(data, image.affine, image.header)
    copy.set_data_dtype(data.dtype)
    copy.to_filename(file.path)
    return file


def load(file: File) -> Any:
    import nibabel

    image: Any = nibabel.load(file.path, mmap=False)
    return type(image)(np.asanyarray(image.dataobj), image.affine, image.header)


def scales(unit: str) -> tuple[float, float, float]:
    """From RAS in a unit to LPS in millimetres."""
    factor = MILLIMETRES.get(unit, 1.0)
    return -factor, -factor, factor
