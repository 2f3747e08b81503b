"""An image as Java holds it, and the file in which it gets there and back."""

from __future__ import annotations

import json
import mmap
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._java import JAVA
from ._scratch import File, Scratch

Array = NDArray[Any]

MARK = b"isophase array\n"
HEADER_BYTES = 4096
# Channel, time and space, from the slowest axis to the quickest.
AXES = "ctzyx"


@dataclass(frozen=True)
class Voxels:
    """`data` has all of AXES. `index_to_lps` takes (x, y, 1) of a picture, or (x, y, z, 1)."""

    data: Array
    index_to_lps: Array
    physical: bool = False
    channels: str = "GREY"
    frame_seconds: float = 1.0
    space: str = "scanner"

    def write(self, name: str, scratch: Scratch | None = None) -> File:
        dtype = self.data.dtype.newbyteorder("<")
        header = {
            "size": self.data.shape[::-1][:len(self.index_to_lps) - 1], "indexToLps": self.index_to_lps.tolist(),
            "unit": "mm" if self.physical else "px", "frames": self.data.shape[1], "frameSeconds": self.frame_seconds,
            "type": dtype.name, "channels": self.channels, "channelCount": len(self.data), "slope": 1, "intercept": 0,
            "referenceSpace": self.space}
        try:
            file = File.new(name, scratch)
            # Writing fills the same pages as a mapping would, sooner, and a full disk is an error and no crash.
            with file.path.open("wb") as out:
                out.write((MARK + json.dumps(header).encode()).ljust(HEADER_BYTES, b"\0"))
                for channel in self.data:
                    for frame in channel:
                        out.write(np.ascontiguousarray(frame, dtype).data)
        except OSError as error:
            raise InputError(f"{name}: it cannot be passed through the temporary folder ({error.strerror});"
                             " name one that has room in TMPDIR") from None
        return file

    @staticmethod
    def read(file: File) -> Voxels:
        """Reads an image of any format."""
        if not holds_array(file):
            source, file = file, File.new("array")
            JAVA.ask("read", file=source, array=file)
        with file.path.open("rb") as stream, mmap.mmap(stream.fileno(), 0, prot=mmap.PROT_READ) as mapped:
            header = json.loads(mapped[len(MARK):HEADER_BYTES].rstrip(b"\0"))
            # The copy frees the mapping, which would hold a file descriptor for each image.
            data = np.frombuffer(mapped, np.dtype(header["type"]).newbyteorder("<"), offset=HEADER_BYTES).copy()
        if (header["slope"], header["intercept"]) != (1, 0):
            data = data * float(header["slope"]) + header["intercept"]
        shape = (header["channelCount"], header["frames"], *[*header["size"], 1][2::-1])
        return Voxels(data.reshape(shape), np.array(header["indexToLps"], float), header["unit"] == "mm",
                      header["channels"], header["frameSeconds"], header.get("referenceSpace", "scanner"))


def holds_array(file: File) -> bool:
    if not file.path.is_file():
        return False
    with file.path.open("rb") as stream:
        return stream.read(len(MARK)) == MARK


def widened(matrix: Array, dimension: int) -> Array:
    """A homogeneous matrix in another number of dimensions."""
    n = min(dimension, len(matrix) - 1)
    result = np.eye(dimension + 1)
    result[:n, :n], result[:n, -1] = matrix[:n, :n], matrix[:n, -1]
    return result
