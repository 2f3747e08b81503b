"""Writes small files of the rarer kinds with tifffile, pydicom and nibabel, for the fuzzer to mutate.

Each lies in a folder of its own and is called seed; other files there belong to it.
"""

from __future__ import annotations

import itertools
import struct
import sys
from pathlib import Path
from typing import Any

import nibabel
import numpy as np
import tifffile
from pydicom.dataset import Dataset, FileMetaDataset

NUMBERS = itertools.count()
AXIAL = {"ImagePositionPatient": [0, 0, 0], "ImageOrientationPatient": [1, 0, 0, 0, 1, 0]}
PAGES = np.arange(4 * 6 * 5, dtype="u2").reshape(4, 6, 5)
OME = '<OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" UUID="a">{}</OME>'


def place(ending: str) -> Path:
    folder = Path(sys.argv[1], str(next(NUMBERS)))
    folder.mkdir(parents=True)
    return folder / f"seed.{ending}"


def pages(path: Path, description: str | None = None, tags: tuple[Any, ...] = (), count: int = 4) -> Path:
    tifffile.imwrite(path, PAGES[:count], description=description, metadata=None, photometric="minisblack",
                     resolution=(20000, 20000), resolutionunit=3, extratags=list(tags))
    return path


def tiffs() -> None:
    pages(place("tif"), "ImageJ=1.5\nimages=4\nchannels=2\nslices=2\norder=zct\nunit=um\nxorigin=2\nspacing=3")
    pages(place("tif"), tags=((305, "s", 0, "SI.hChannels.channelSave = [1;2]\nSI.hFastZ.enable = true\n"
                                            "SI.hStackManager.numSlices = 2", True),))
    pages(place("tif"), "<MetaData>" + "".join(
        f'<prop id="spatial-calibration-{name}" type="a" value="{value}"/>'
        for name, value in [("state", "on"), ("units", "um"), ("x", 2), ("y", 3)]))
    tifffile.imwrite(place("tif"), PAGES.reshape(2, 2, 6, 5).astype("f2"), metadata={"axes": "TZYX"})
    tifffile.imwrite(place("tif"), PAGES[:3], photometric="rgb", planarconfig="separate", metadata={"axes": "ZYX"})
    with tifffile.TiffWriter(place("tif")) as file:
        file.write(PAGES[0, :2, :2], metadata=None)
        file.write(PAGES[0], metadata=None)
    with tifffile.TiffWriter(place("tif"), ome=True) as file:
        file.write(PAGES, tile=(16, 16), compression="zlib", photometric="minisblack", subifds=1)
        file.write(PAGES[:, ::2, ::2], tile=(16, 16), compression="zlib", photometric="minisblack", subfiletype=1)
    images = "".join(
        '<Image><Pixels DimensionOrder="XYZCT" SizeZ="2" SizeC="1" SizeT="2" PhysicalSizeX="2">'
        f'<TiffData IFD="{2 * n}" PlaneCount="2"><UUID FileName="seed.tif">a</UUID></TiffData>'
        f'<TiffData FirstT="1" IFD="{2 * n}" PlaneCount="2"><UUID FileName="b.tif">b</UUID></TiffData>'
        '<Plane TheZ="0" TheT="0" PositionX="1" PositionY="2" PositionZ="3" DeltaT="0"/>'
        '<Plane TheZ="1" TheT="0" PositionZ="5"/></Pixels></Image>' for n in range(2))
    pages(pages(place("tif"), OME.format(images)).with_name("b.tif"))
    member = pages(place("tif"), OME.format('<BinaryOnly MetadataFile="set.companion.ome"/>'))
    pages(member.with_name("b.tif")).with_name("set.companion.ome").write_text(OME.format(images))
    lsm = bytearray(400)
    struct.pack_into("<7i12x3d", lsm, 0, 0x0400494C, 400, 5, 6, 2, 1, 1, 1e-6, 1e-6, 2e-6)
    struct.pack_into("<i", lsm, 268, 2)
    pages(place("lsm"), tags=((34412, "B", 400, bytes(lsm), True),))
    axes = b"".join(struct.pack("<16si2d64s", name, 4, 0, 2, b"um") for name in (b"X", b"Y", b"Z"))
    pages(place("tif"), tags=((34361, "B", 1284, (bytes(284) + axes).ljust(1284, b"\0"), True),))
    entries = [(256, 4, 1, 5), (257, 4, 1, 6), (258, 3, 1, 16), (273, 4, 1, 8), (33628, 4, 4, 344), (33629, 5, 4, 248)]
    place("stk").write_bytes(
        b"II*\0" + struct.pack("<I", 392) + PAGES.tobytes() + struct.pack("<6I", 2, 1, 9, 0, 9, 0) * 4
        + struct.pack("<11I4sH", 3, 1, 4, 376, 5, 376, 6, 384, 1, 4, 3, b"um", len(entries))
        + b"".join(struct.pack("<HHII", *entry) for entry in entries) + bytes(4))


def item(**attributes: Any) -> Dataset:
    data = Dataset()
    data.update(attributes)
    return data


def dicom(frames: int, *private: tuple[int, str, Any], path: Path | None = None, **attributes: Any) -> Path:
    data = item(SOPClassUID="1.2", SOPInstanceUID="1.3", Rows=6, Columns=5, NumberOfFrames=frames, BitsAllocated=16)
    data.update(attributes)
    if "FloatPixelData" not in data:
        private += ((0x7FE00010, "OW", PAGES[:frames].tobytes()),)
    for element in private:
        data.add_new(*element)
    data.file_meta = FileMetaDataset()
    data.is_little_endian, data.is_implicit_VR = True, True
    path = path or place("dcm")
    data.save_as(path, write_like_original=False)
    return path


def dicoms() -> None:
    dicom(4, FrameIncrementPointer=[0x00540070, 0x00540080], TimeSlotVector=[1, 1, 2, 2], SliceVector=[1, 2, 1, 2],
          SpacingBetweenSlices=-2, DetectorInformationSequence=[item(**AXIAL)])
    dicom(3, FrameTimeVector=[0, 30, 40], SequenceOfUltrasoundRegions=[
        item(PhysicalUnitsXDirection=3, PhysicalUnitsYDirection=3, PhysicalDeltaX=0.1, PhysicalDeltaY=0.2)])
    dicom(4, PixelSpacing=[1, 2], PerFrameFunctionalGroupsSequence=[item(
        PlanePositionSequence=[item(ImagePositionPatient=[0, 0, 1])],
        MREchoSequence=[item(EffectiveEchoTime=n // 2 + 1.0)],
        FrameContentSequence=[item(DimensionIndexValues=[1, n], FrameAcquisitionDateTime=f"2020010112000{n}")],
    ) for n in range(4)])
    dicom(1, FloatPixelData=PAGES[0].astype("<f4").tobytes(), ImagePlanePixelSpacing=[1, 2])
    dicom(1, (0x00283000, "SQ", [Dataset.from_json({"00283002": {"vr": "US", "Value": [3, 1, 16]},
                                                    "00283006": {"vr": "US", "Value": [9, 5, 2]}})]))
    dicom(1, *[(0x00281101 + n, "US", [2, 0, 16]) for n in range(3)],
          *[(0x00281201 + n, "OW", b"abcd") for n in range(3)], PhotometricInterpretation="PALETTE COLOR")
    dicom(1, PhotometricInterpretation="YBR_FULL_422", SamplesPerPixel=3, BitsAllocated=8)
    dicom(1, (0x00650010, "LO", "Image Private Header"), (0x00651050, "DS", 3),
          (0x00651051, "SQ", [item(ImagePositionPatient=[0, 0, z]) for z in range(3)]), Columns=4, ImageType="VFRAME")
    first = dicom(1, ImageIndex=2, FrameReferenceTime=9, AcquisitionDate="20200101", AcquisitionTime="120009", **AXIAL)
    dicom(1, path=first.with_name("b.dcm"), ImageIndex=1, FrameReferenceTime=0, AcquisitionTime="120000", **AXIAL)


def others() -> None:
    for name in ("Mapping", "NREG_TRANS"):
        image = nibabel.Nifti1Image(np.moveaxis(np.indices((3, 3, 3), "f4"), 0, -1)[:, :, :, None], np.eye(4))
        image.header.set_intent("vector", name=name)
        nibabel.save(image, place("nii"))
    nrrd = "NRRD0005\ntype: float\nencoding: text\n"
    place("nrrd").write_text(
        nrrd + "dimension: 4\nsizes: 3 2 2 2\nkinds: vector domain domain domain\nspace: LAS\n"
        "space directions: none (1,0,0) (0,1,0) (0,0,1)\nmeasurement frame: (0,1,0) (1,0,0) (0,0,1)\n"
        "displacement field type:=modeling\n\n" + "0.5 1 2 " * 8)
    place("nrrd").write_text(
        nrrd + "dimension: 2\nsizes: 2 2\naxis mins: 1 2\naxis maxs: 5 7\ncenters: node cell\n\n1 2 3 4")
    place("tfm").write_text(
        "#Insight Transform File V1.0\nTransform: InverseDisplacementFieldTransform_double_2_2\n"
        "Parameters: 1 0 1.2 0 1 0.1 1 0\nFixedParameters: 2 2 0 0 3 3 1 0 0 1\n")
    place("txt").write_text(
        '(Transform "TranslationTransform")\n(TransformParameters 2 1)\n(Size 3 3)\n(Spacing 1 2)\n(Origin 4 5)\n'
        '(Direction 0 1 -1 0)\n(UseDirectionCosines "false")\n')
    place("csv").write_text("name,x (px),y (px)\na,1,2\nb,3.5,4\n")


if __name__ == "__main__":
    tiffs()
    dicoms()
    others()
