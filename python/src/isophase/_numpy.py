"""Bare arrays, which have no place in space unless they go with an image that has one."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ._errors import InputError
from ._form import Form
from ._voxels import Array


def as_array(value: Any, name: str) -> Array:
    if hasattr(value, "GetSpacing") or hasattr(value, "spacing") and hasattr(value, "direction"):
        raise InputError(f"{name}: the geometry of this {type(value).__name__} would be lost;"
                         " give a file, or a nibabel or SimpleITK image")
    try:
        data = value if isinstance(value, np.ma.MaskedArray) else np.asarray(value)
    except (TypeError, ValueError, RuntimeError):
        data = np.array(None)
    if data.dtype.kind in "OSU":
        raise InputError(f"{name}: this {type(value).__name__} is no image;"
                         " give a path, a NumPy array, or a nibabel or SimpleITK image")
    return data


def form(data: Array, name: str, spacing: Any, channel_axis: int | None, is_series: bool) -> Form:
    """An array on its own: time first, then space, and the channels wherever the caller says."""
    if channel_axis is not None and not (isinstance(channel_axis, (int, np.integer))
                                         and -data.ndim <= channel_axis < data.ndim):
        raise InputError(f"channel_axis={channel_axis!r}: {name} has no such axis; give -1 for the last")
    # A grey picture may be registered to a coloured one.
    has_channels = channel_axis is not None and data.ndim > 2
    shapes = {3: "tyx", 4: "tzyx"} if is_series else {2: "yx", 3: "zyx", 4: "tzyx"}
    if data.ndim - has_channels not in shapes:
        raise InputError(f"{name}: its shape is {data.shape}; give the axes "
                         + " or ".join(f"({', '.join(axes)})" for axes in shapes.values()))
    axes = shapes[data.ndim - has_channels]
    if channel_axis is not None and has_channels:
        axes = axes[:channel_axis % data.ndim] + "c" + axes[channel_axis % data.ndim:]
    return spaced(Form(axes, "tzyxc", None, data.shape, data.dtype, np.eye(3 + ("z" in axes)), False), name, spacing)


def form_beside(data: Array, name: str, spacing: Any, channel_axis: int | None, partner: Form) -> Form:
    """An array that lies as another image does, such as its mask or its labels."""
    if partner.is_file:
        raise InputError(f"{name}: a bare array has no place in the space of a file;"
                         " give a file too, or a nibabel or SimpleITK image")
    if partner.is_placed:
        for like in (partner.in_space(), partner):
            if data.shape == like.shape and spacing is None:
                return replace(like, dtype=data.dtype, library=None, load=None)
        raise InputError(f"{name}: a bare array must lie on the grid of its image;"
                         f" give the shape {partner.in_space().shape} and no spacing")
    space = partner.in_space().axes
    if channel_axis is not None:
        axes = form(data, name, None, channel_axis, data.ndim == len(space) + 2).axes
    else:
        axes = {len(space) + 1: "t" + space, len(partner.axes): partner.axes, len(space): space}.get(data.ndim, "")
    if not axes or ("z" in axes) != ("z" in space):
        raise InputError(f"{name}: its shape is {data.shape}; give {len(space)} axes in space, as its image has")
    return spaced(replace(partner, axes=axes, shape=data.shape, dtype=data.dtype, load=None), name, spacing)


def spaced(plain: Form, name: str, spacing: Any) -> Form:
    if len(plain.axes) > 2 and "c" not in plain.axes and plain.shape[-1] in (3, 4):
        raise InputError(f"{name}: its last axis is too short for space; if it holds colours, give channel_axis=-1")
    if spacing is None:
        return plain
    n = len(plain.in_space().axes)
    try:
        steps = np.broadcast_to(np.asarray(spacing, float), (n,))
    except (TypeError, ValueError):
        steps = np.zeros(n)
    if not (np.isfinite(steps) & (steps > 0)).all():
        raise InputError(f"spacing={spacing!r}: it does not fit {name};"
                         f" give a positive number for each of its {n} axes in space")
    return replace(plain, index_to_lps=np.diag([*steps[::-1], 1.0]), physical=True)
