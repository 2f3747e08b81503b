"""Writes small files of the rarer kinds with tifffile, pydicom and nibabel, for the fuzzer to mutate.

Each lies in a folder of its own and is called seed; other files there belong to it.
"""

from __future__ import annotations

import itertools
import json
import struct
import sys
import zipfile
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


def surfaces() -> None:
    corners = np.array([[0, 0, 0], [9, 0, 1], [0, 8, 2], [3, 3, 7]], "<f4")
    faces = np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]], "<i4")

    def rows(values: np.ndarray, start: str = "") -> str:
        return "".join(start + " ".join(map(str, row)) + "\n" for row in values)

    place("obj").write_text("# SPACE=RAS\n" + rows(corners, "v ") + "vn 0 0 1\nvt 0 1\n" + rows(faces + 1, "f ")
                            + "f 1/1/1 -2/1/1 2/1/1\nl 1 4\n")
    place("stl").write_text("solid\n" + "".join(
        f"facet normal 0 0 1\nouter loop\n{rows(corners[face], 'vertex ')}endloop\nendfacet\n" for face in faces)
        + "endsolid\n")
    place("stl").write_bytes(struct.pack("<80sI", b"SPACE=LPS", 4) + b"".join(
        bytes(12) + corners[face].tobytes() + bytes(2) for face in faces))
    ply = ("ply\nformat {} 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
           "element face 4\nproperty list uchar int vertex_indices\nend_header\n")
    place("ply").write_text(ply.format("ascii") + rows(corners) + rows(faces, "3 "))
    place("ply").write_bytes(ply.format("binary_little_endian").encode() + corners.tobytes()
                             + b"".join(b"\3" + face.tobytes() for face in faces))
    vtk = "# vtk DataFile Version {}\nSPACE=LPS\nASCII\nDATASET {}\nPOINTS 4 float\n" + rows(corners)
    place("vtk").write_text(vtk.format(3.0, "POLYDATA") + "POLYGONS 4 16\n" + rows(faces, "3 ") + "LINES 1 3\n2 0 3\n"
                            "POINT_DATA 4\nNORMALS n float\n" + rows(corners) + "CELL_DATA 5\nFIELD f 1\na 1 5 int\n"
                            "1 2 3 4 5\n")
    place("vtk").write_text(vtk.format(5.1, "UNSTRUCTURED_GRID") + "CELLS 2 4\nOFFSETS vtktypeint64\n0 4\n"
                            "CONNECTIVITY vtktypeint64\n0 1 2 3\nCELL_TYPES 1\n10\n")
    for encoding in ("ASCII", "B64GZ"):
        arrays = [nibabel.gifti.GiftiDataArray(values, intent, encoding=encoding)
                  for values, intent in ((corners, "pointset"), (faces, "triangle"))]
        nibabel.save(nibabel.gifti.GiftiImage(darrays=arrays), place("gii"))
    lines = nibabel.streamlines.Tractogram([corners, corners[:2]], affine_to_rasmm=np.eye(4))
    nibabel.streamlines.save(lines, str(place("tck")))


def annotations() -> None:
    rings = [[[0, 0], [9, 0], [9, 8], [0, 0]], [[5, 1], [8, 1], [8, 4], [5, 1]]]
    cell = {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": rings, "plane": {"z": 1}},
            "nucleusGeometry": {"type": "MultiPoint", "coordinates": rings[1]}, "bbox": [0, 0, 9, 8],
            "properties": {"name": "a"}}
    place("geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [cell]}))
    # ImageJ's header: the kind, the box, the number of corners, and the length of a composite's path.
    header = struct.Struct(">4shBx5h18xi24x")
    polygon = header.pack(b"Iout", 228, 0, 1, 2, 9, 8, 3, 0) + struct.pack(">6h", 0, 6, 3, 0, 0, 8)
    composite = header.pack(b"Iout", 228, 1, 0, 0, 8, 9, 0, 10) + struct.pack(">10f", 0, 0, 0, 1, 9, 0, 1, 9, 8, 4)
    for region in (polygon, composite, header.pack(b"Iout", 228, 2, 1, 2, 9, 8, 0, 0)):
        place("roi").write_bytes(region)
    with zipfile.ZipFile(place("zip"), "w") as archive:
        archive.writestr(zipfile.ZipInfo("a.roi"), polygon)


def radiotherapy() -> None:
    def save(kind: str, **attributes: Any) -> None:
        data = item(SOPClassUID="1.2.840.10008.5.1.4.1.1." + kind, SOPInstanceUID="1.3", FrameOfReferenceUID="1.4",
                    **attributes)
        data.file_meta = FileMetaDataset()
        data.is_little_endian, data.is_implicit_VR = True, True
        data.save_as(place("dcm"), write_like_original=False)

    save("481.3", StructureSetROISequence=[item(ROINumber=1, ROIName="a")], ROIContourSequence=[item(
        ReferencedROINumber=1, ContourSequence=[
            item(ContourGeometricType="CLOSED_PLANAR", ContourData=[0, 0, z, 4, 0, z, 4, 3, z]) for z in range(2)])])
    matrix = item(FrameOfReferenceTransformationMatrix=list(np.eye(4).ravel()))
    save("66.1", RegistrationSequence=[
        item(FrameOfReferenceUID="1.5", MatrixRegistrationSequence=[item(MatrixSequence=[matrix])])])
    save("66.3", DeformableRegistrationSequence=[item(
        SourceFrameOfReferenceUID="1.5", PreDeformationMatrixRegistrationSequence=[matrix],
        DeformableRegistrationGridSequence=[item(GridDimensions=[2, 2, 2], GridResolution=[1.0, 2.0, 3.0],
                                                 VectorGridData=np.ones(24, "<f4").tobytes(), **AXIAL)])])
    save("66.4", Rows=4, Columns=4, NumberOfFrames=2, BitsAllocated=1, SegmentationType="BINARY",
         SegmentSequence=[item(SegmentNumber=n + 1, SegmentLabel="a") for n in range(2)],
         SharedFunctionalGroupsSequence=[item(
             PlaneOrientationSequence=[item(ImageOrientationPatient=AXIAL["ImageOrientationPatient"])],
             PixelMeasuresSequence=[item(PixelSpacing=[1, 1], SpacingBetweenSlices=1)])],
         PerFrameFunctionalGroupsSequence=[item(
             PlanePositionSequence=[item(ImagePositionPatient=[0, 0, 3 * n])],
             SegmentIdentificationSequence=[item(ReferencedSegmentNumber=n + 1)]) for n in range(2)],
         PixelData=b"\x0f\x33\xf0\x11")


if __name__ == "__main__":
    tiffs()
    dicoms()
    surfaces()
    annotations()
    radiotherapy()
    others()
