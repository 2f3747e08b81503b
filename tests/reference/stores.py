"""Writes Zarr stores with zarr-python, and reads stores and TIFF pyramids with it and tifffile.

    stores.py write FOLDER   a store for each codec and layout; the values follow from the index
    stores.py tiffs FOLDER   the same for tiles, strips and pyramids
    stores.py read FILE...   for each level, a line with its shape and the SHA-256 of its numbers
"""
import hashlib
import sys
from pathlib import Path
from typing import Any, Iterator

import numcodecs
import numpy as np
import tifffile
import zarr

SHAPE = (2, 2, 5, 41, 150)
AXES = [{"name": "t", "type": "time", "unit": "millisecond"}, {"name": "c", "type": "channel"}] + [
    {"name": name, "type": "space", "unit": "nanometer"} for name in "zyx"]


def layouts() -> Iterator[tuple[str, dict[str, Any]]]:
    for codec in numcodecs.blosc.list_compressors():
        for shuffle, dtype in (0, "<i4"), (1, "<u2"), (2, "<u2"), (1, ">f8"), (2, "u1"):
            yield f"blosc-{codec}-{shuffle}-{dtype[-2:]}", {
                "dtype": dtype, "compressor": numcodecs.Blosc(codec, 5, shuffle, 4096 if dtype == "<u2" else 0)}
    for codec in numcodecs.Zstd(), numcodecs.GZip(), numcodecs.Zlib(), numcodecs.LZ4(), None:
        yield type(codec).__name__, {"compressor": codec}
    yield "stored", {"compressor": numcodecs.Blosc("lz4", 0)}
    yield "whole", {"compressor": numcodecs.Blosc("blosclz", 9, 0), "chunks": SHAPE}
    yield "odd", {"compressor": numcodecs.Blosc("zstd", 5, 2), "chunks": (1, 1, 3, 7, 11)}
    yield "fortran", {"order": "F", "dimension_separator": ".", "chunks": (2, 2, 2, 16, 64)}


def write(folder: Path) -> None:
    index = np.arange(np.prod(SHAPE)).reshape(SHAPE)
    for name, layout in layouts():
        group = zarr.open_group(str(folder / f"{name}.zarr"), "w")
        settings = {"dtype": "<u2", "chunks": (1, 1, 4, 32, 100), "dimension_separator": "/"} | layout
        group.array("0", index % 9001 // 3 * 7 % 251, **settings)
        group.attrs["multiscales"] = [{
            "version": "0.4", "axes": AXES,
            "coordinateTransformations": [{"type": "scale", "scale": [250, 1, 2, 2, 2]}],
            "datasets": [{"path": "0", "coordinateTransformations": [
                {"type": "scale", "scale": [1, 1, 500, 200, 100]},
                {"type": "translation", "translation": [0, 0, 3000, 2000, 1000]}]}]}]


def tiffs(folder: Path) -> None:
    z, y, x = np.mgrid[:3, :150, :700]
    volume = (x + 7 * y + 5000 * z).astype("u2")
    tifffile.imwrite(folder / "imagej.tif", volume, imagej=True, truncate=True, metadata={"axes": "ZYX"})
    tifffile.imwrite(folder / "strips.tif", volume[0], rowsperstrip=7, compression="zlib", predictor=True,
                     byteorder=">")
    tifffile.imwrite(folder / "planar.tif", volume, tile=(32, 48), photometric="rgb", planarconfig="separate")
    with tifffile.TiffWriter(folder / "pyramid.ome.tif", bigtiff=True) as file:
        for step in 1, 2, 4:
            file.write(volume[:, ::step, ::step], tile=(16, 32), compression="zlib", photometric="minisblack",
                       **({"subifds": 2, "metadata": {"axes": "CYX"}} if step == 1 else {"subfiletype": 1}))
    with tifffile.TiffWriter(folder / "pyramid.tif") as file:
        colour = np.moveaxis(volume, 0, -1)
        for step in 1, 2, 4:
            file.write(colour[::step, ::step], tile=(64, 64), photometric="rgb", metadata=None, subfiletype=step > 1)
        file.write(colour[:80, :80], tile=(64, 64), photometric="rgb", metadata=None, subfiletype=1)


def read(path: str) -> None:
    if path.endswith(".zarr"):
        group = zarr.open_group(path, "r")
        levels = [group[level["path"]][:] for level in group.attrs["multiscales"][0]["datasets"]]
    else:
        with tifffile.TiffFile(path) as tiff:
            series = tiff.series[0]
            order = [series.axes.index(axis) for axis in "TCSZYX" if axis in series.axes]
            levels = [level.asarray().transpose(order) for level in series.levels]
    for level in levels:
        print(",".join(map(str, level.shape)), hashlib.sha256(level.tobytes()).hexdigest())


if __name__ == "__main__":
    if sys.argv[1] == "write":
        write(Path(sys.argv[2]))
    elif sys.argv[1] == "tiffs":
        tiffs(Path(sys.argv[2]))
    else:
        for argument in sys.argv[2:]:
            read(argument)
