"""Turns the values of one call into the texts and files that its job takes."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path
from typing import Any, Union

import numpy as np

from . import _nibabel, _numpy, _simpleitk
from ._description import Option
from ._errors import InputError
from ._form import Form
from ._scratch import File, Scratch, TemporaryPath
from ._transform import Sides, matrix_file, points_file

Arguments = dict[str, list[Union[str, File]]]

LIBRARIES = (_nibabel, _simpleitk)


def is_path(value: Any) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def user_file(value: Any, name: str) -> File:
    """Java has a working folder of its own, so a path goes there whole."""
    if not is_path(value) or not os.fspath(value):
        raise InputError(f"{name}: this {type(value).__name__} is no path; give the name of a file or a folder")
    if isinstance(value, TemporaryPath) and value.file:
        return value.file
    return File(str(Path(os.path.expanduser(os.fsdecode(value))).absolute()))


def loaded_from(value: Any) -> list[str]:
    """The files that an image in memory knows itself to come from: nibabel's, or a memory map's."""
    names = [getattr(holder, "filename", None) for holder in getattr(value, "file_map", {}).values()]
    data = getattr(value, "dataobj", value)
    names.append(getattr(data, "file_like", None))
    while isinstance(data, np.ndarray):
        names.append(getattr(data, "filename", None))
        data = data.base
    return [os.path.abspath(os.fsdecode(name)) for name in names if name is not None and is_path(name)]


class Inputs:
    """`sides` are the images that the job's transforms act between, and `kind` is that of the image that it makes."""

    def __init__(self, values: dict[Option, list[Any]], spacing: Any, channel_axis: int | None) -> None:
        self.arguments: Arguments = {}
        self.first: File | None = None
        self.scratch = Scratch()
        self.sources = [file for items in values.values() for item in items for file in loaded_from(item)]
        self._channel_axis = channel_axis
        is_list = isinstance(spacing, (list, tuple, np.ndarray)) and np.iterable(spacing) and any(
            map(np.iterable, spacing))
        self._spacings = list(spacing) if is_list else None
        self._spacing = None if is_list else spacing
        self._operands: list[Form] = []
        self._forms: dict[str, Form] = {}
        self._has_array = False
        self._known = known_sides(values)
        self._is_inverse = any(option.key == "inverse" and items[0] for option, items in values.items())
        inputs = [option for option in values if option.kind == "INPUT"]
        # Transforms and points are in the coordinates of the images, so they come after them.
        for option in sorted(inputs, key=lambda option: option.label == "TRANSFORM" or option.takes_points):
            self.arguments[option.key] = self._files(option, values[option])
        for option in values.keys() - inputs:
            self.arguments[option.key] = [text(option, value) for value in values[option]]
        if self._spacings or not self._has_array and (spacing is not None or channel_axis is not None):
            raise InputError(f"{'channel_axis' if spacing is None else 'spacing'}: there is no bare array for it;"
                             " leave it out, since files and other images have their own")

    @property
    def kind(self) -> Form:
        if self._operands and "input" not in self._forms:
            return self._forms.get("moving", self._operands[0])
        return self._forms.get("input", self._known.moving if self._known else Form())

    @property
    def grid(self) -> Form:
        """The image on whose grid the job's image will lie."""
        if "like" in self._forms:
            return self._forms["like"]
        if self._known:
            return self._known.moving if self._is_inverse else self._known.fixed
        return self._operands[0] if self._operands else Form()

    @property
    def sides(self) -> Sides:
        return Sides(self.kind, self.grid) if self._is_inverse else Sides(self.grid, self.kind)

    @property
    def paths(self) -> list[File]:
        """The user's own files."""
        return [item for items in self.arguments.values() for item in items
                if isinstance(item, File) and not item.scratch]

    def _files(self, option: Option, values: list[Any]) -> list[str | File]:
        files: list[str | File] = []
        for i, value in enumerate(values):
            name = option.keyword if len(values) == 1 else f"{option.keyword}-{i}"
            if option.label == "TRANSFORM":
                files.append(user_file(value, name) if is_path(value) else
                             value._file(name) if hasattr(value, "_file") else matrix_file(value, name, self.sides))
            elif option.takes_points:
                files.append(user_file(value, name) if is_path(value) else
                             points_file(value, name, self.sides, i % 2 if option.is_sided else "moving" in option.key))
            elif option.is_sided:
                files.append(self._sided(value, name, option, i % 2))
            else:
                # In a group such as an image and its labels, each goes with the one before.
                partner = self._forms[option.key] if i % option.arity else self._partner(option)
                file, self._forms[option.key] = self._image(value, name, option, partner, i % option.arity == 0)
                files.append(file)
                if option.operand:
                    self._operands.append(self._forms[option.key])
                    self.first = self.first or file
        return files

    def _sided(self, value: Any, name: str, option: Option, side: int) -> File:
        """One of a fixed and a moving image. With nothing else to tell the sides, such a pair does."""
        if self._known or self._operands:
            return self._image(value, name, option, (self.sides.fixed, self.sides.moving)[side],
                               option.key == "also")[0]
        file, form = self._image(value, name, replace(option, operand=True), None, False)
        self._forms[("fixed", "moving")[side]] = form
        if side:
            self._operands = [self._forms["fixed"], form]
        return file

    def _partner(self, option: Option) -> Form | None:
        """The image as which a bare array lies."""
        if option.operand:
            return (self._known.fixed if self._is_inverse else self._known.moving) if self._known else None
        if "moving" in option.key:
            return self.sides.moving
        return self.sides.fixed if "fixed" in option.key else self.grid

    def _image(self, value: Any, name: str, option: Option, partner: Form | None, leads: bool) -> tuple[File, Form]:
        library = next((library for library in LIBRARIES if library.accepts(value)), None)
        if is_path(value):
            data, form = None, Form()
        elif library:
            data, form = library.take(value, name)
        else:
            data, self._has_array = _numpy.as_array(value, name), True
            spacing = self._spacings.pop(0) if self._spacings else self._spacing if option.operand else None
            if self._spacings is not None and spacing is None and option.operand:
                raise InputError(f"spacing: it has none for {name}; give one for each array, or one for all")
            # An image that stands beside the operands, as an atlas does, has their channels. A mask has none.
            channel_axis = self._channel_axis if option.operand or leads and option.arity > 1 else None
            form = (_numpy.form_beside(data, name, spacing, channel_axis, partner) if partner else
                    _numpy.form(data, name, spacing, channel_axis, option.label == "SERIES"))
        other = self._operands[0] if option.operand and self._operands else partner if library else None
        if other and other.is_placed != form.is_placed:
            raise InputError(f"{name}: a bare array has no place in the space of another kind of image;"
                             " give only arrays, or none")
        if form.load:
            return _nibabel.write(value, name), form
        return user_file(value, name) if data is None else form.voxels(data, name).write(name, self.scratch), form


def known_sides(values: dict[Option, list[Any]]) -> Sides | None:
    """The images at the ends of a chain of results that is applied to something."""
    chain = [item for option, items in values.items() if option.key in ("transform", "then") for item in items]
    ends = [item._sides if hasattr(item, "_sides") and item._sides.known else None for item in chain]
    known = [sides for sides in ends if sides]
    return Sides((ends[-1] or known[0]).fixed, (ends[0] or known[0]).moving) if known else None


def text(option: Option, value: Any) -> str | File:
    if option.kind.startswith("OUTPUT"):
        return user_file(value, option.keyword)
    if isinstance(value, (list, tuple)) and "," in option.label:
        return ",".join(map(str, value))
    return str(value).lower() if isinstance(value, (bool, np.bool_)) else str(value)
