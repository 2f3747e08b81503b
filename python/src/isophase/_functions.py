"""The package's functions."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, Literal, Union

from numpy.typing import ArrayLike

from ._description import CATALOGUE
from ._inputs import user_file
from ._result import Result
from ._run import execute, stored
from ._transform import Transform

Model = Literal["translation", "rigid", "similarity", "affine", "deformable"]
Interpolation = Literal["nearest", "linear", "cubic", "fourier", "majority"]
Spacing = Union[float, Sequence[float], Sequence[Sequence[float]]]
Mapping = Union[Result, Transform, str, "os.PathLike[str]", ArrayLike]


def register(fixed: Any, moving: Any, *, model: Model | None = None, spacing: Spacing | None = None,
             channel_axis: int | None = None, fixed_mask: Any = None, moving_mask: Any = None,
             initial: Mapping | None = None, interpolation: Interpolation | None = None, **options: Any) -> Result:
    """Aligns one image to another, from any starting pose.

    Parameters
    ----------
    fixed, moving
        Paths, NumPy arrays, or nibabel or SimpleITK images. The result's image is of the moving one's kind.
    model
        The motion that is allowed. It is rigid unless a method says otherwise.
    spacing
        For arrays, the size of a voxel along each axis: one for both, or a list with one for each.
    channel_axis
        For arrays, the axis of the colours or dyes, if there is one.
    fixed_mask, moving_mask
        Use the image only where this is not zero. A bare array lies on the grid of its image.
    initial
        A first guess: a result, a transform, a path, or a homogeneous matrix in the images' coordinates.
    interpolation
        How the result's image is resampled; linearly by default.
    **options
        Any other option of the command, such as `method` or `fixed_exclude`, and those of `run`. `also`,
        `guide_labels` and `guide_points` take a pair: that of the fixed side, and that of the moving one.

    A doubtful result raises a `DoubtWarning`, and bad input an `InputError`.
    """
    return run("register", fixed, moving, model=model, spacing=spacing, channel_axis=channel_axis,
               fixed_mask=fixed_mask, moving_mask=moving_mask, initial=initial, interpolation=interpolation, **options)


def apply(transform: Mapping, image: Any, *, labels: bool = False, inverse: bool = False, like: Any = None,
          fill: float | None = None, interpolation: Interpolation | None = None, **options: Any) -> Any:
    """Takes an image of the moving side to the fixed side, and returns one of the same kind.

    Parameters
    ----------
    transform
        A result, a transform, the path of a transform or a result folder, or a homogeneous matrix from fixed to
        moving points in the image's coordinates.
    labels
        Copy values, and never blend them.
    inverse
        Go from the fixed side to the moving side.
    like
        The image whose grid the output gets. By default it is the one that the transform knows, or else the input's.
    fill
        The value outside the input; by default 0, or air in CT.
    **options
        Any other option of the command, such as `then`, and those of `run`.
    """
    return run("apply", transform, image, labels=labels, inverse=inverse, like=like, fill=fill,
               interpolation=interpolation, **options).image


def stabilize(series: Any, *, reference: int | str | None = None, model: Model | None = None,
              spacing: Spacing | None = None, channel_axis: int | None = None, **options: Any) -> Result:
    """Takes the motion or the drift out of a series. In an array, time is the first axis.

    `reference` is a frame's number or a word such as "middle"; by default the first frame. The result's
    `transforms` take the reference's points to those of each frame. The rest is as for `register`.
    """
    return run("stabilize", series, reference=reference, model=model, spacing=spacing, channel_axis=channel_axis,
               **options)


def fuse(*scans: Any, model: Model | None = None, spacing: Spacing | None = None, **options: Any) -> Result:
    """Merges scans that are thick along different axes into one sharp volume, in the space of the first.

    They may also come as one list. Arrays need a `spacing` with one entry for each scan. Give
    `weights="sharpness"` for arrays of light-sheet views.
    """
    given = scans[0] if len(scans) == 1 and isinstance(scans[0], (list, tuple)) else scans
    return run("fuse", *given, model=model, spacing=spacing, **options)


def unwarp(scan: Any, opposed: Any = None, **options: Any) -> Result:
    """Undoes echo-planar distortion, by a scan of the opposite phase encoding or by a `fieldmap` in Hz.

    An image in memory has no sidecar, so give its `direction` and `readout_time`. The result's `apply` corrects
    other scans of the first one's direction.
    """
    return run("unwarp", scan, opposed=opposed, **options)


def stack(sections: Any, *, thickness: str | float | None = None, model: Model | None = None, **options: Any) -> Result:
    """Aligns serial sections into a volume. In an array they run along the first axis."""
    return run("stack", sections, thickness=thickness, model=model, **options)


def merge(*images: Any, channel: int | str | None = None, model: Model | None = None, **options: Any) -> Result:
    """Puts the channels of several staining rounds on the first one's grid. Of one image, it aligns the channels."""
    return run("merge", *images, channel=channel, model=model, **options)


def evaluate(transform: Mapping, *, labels: Any = None, points: Any = None, regions: Any = None,
             **options: Any) -> Result:
    """Measures any transform. The figures are in the result's `summary`, and in its `read("labels.csv")`.

    `labels` and `points` are pairs: that of the fixed side, and that of the moving one. `regions` is a label map of
    the fixed side, whose changes of volume are wanted.
    """
    return run("evaluate", transform, labels=labels, points=points, regions=regions, **options)


def load(folder: str | os.PathLike[str]) -> Result:
    """The result in a folder that the command, the workbench or `save` wrote. It is as one made from files."""
    return Result(stored(user_file(folder, "folder")))


def run(job: str, /, *operands: Any, **options: Any) -> Result:
    """Runs any installed job, with the operands and options of its command. `jobs` lists them.

    An option's hyphens become underscores, a flag is True, and a repeated option is a list. Every job also takes:

    output
        Write the result here at once, as the command does.
    force
        Replace an earlier output.
    spacing, channel_axis
        What bare arrays do not say of themselves.
    threads
        Use this many threads and not all cores. Results do not depend on it.
    progress
        True or False to show a bar or none, or a function that takes the share that is done and the activity.
        By default, long work shows a bar in a terminal or a notebook.
    """
    return Result(execute(job, operands, options))


def jobs() -> dict[str, str]:
    """The name of each installed job, with a text on what it does and takes."""
    return {name: job.help() for name, job in CATALOGUE.jobs().items()}
