"""What a job gives back."""

from __future__ import annotations

import html
import json
import os
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import InputError
from ._inputs import user_file
from ._java import JAVA
from ._run import Outcome, execute, keeping_working_folder
from ._scratch import File, Scratch
from ._transform import Transform

UNCERTAINTY = "uncertainty.nii.gz"


class Result:
    """A finished job and its verdict. It can be pickled, and a notebook shows it as its report."""

    def __init__(self, outcome: Outcome) -> None:
        """Results come from the package's functions."""
        self._outcome = outcome
        self._sides = outcome.sides
        self._whole = None if outcome.pending else outcome.folder
        # A later run may reuse the user's folder.
        file = self._whole.path / "result.json" if self._whole and not self._whole.scratch else None
        self._summary = file.read_bytes() if file and file.exists() else None

    @property
    def aligned(self) -> bool:
        """Whether nothing speaks against the result. Look at it before using the rest."""
        return not self._outcome.reasons

    @property
    def reasons(self) -> list[str]:
        """What speaks against the result, and what to do about it."""
        return list(self._outcome.reasons)

    @property
    def image(self) -> Any:
        """The registered, stabilized or fused image, of the kind that went in; None if the job makes none."""
        return self._outcome.image

    @property
    def transform(self) -> Transform:
        """The mapping from fixed points to moving points."""
        transforms = self.transforms
        if len(transforms) != 1:
            raise AttributeError(f"this result of {self._outcome.job} has {len(transforms)} transforms; see transforms")
        return transforms[0]

    @property
    def transforms(self) -> list[Transform]:
        """One for a registration, one for each frame of a series, and one for each scan of a fusion."""
        if self._outcome.transforms or not self._outcome.folder:
            return list(self._outcome.transforms)
        return [Transform(np.array(scan["fixedToMoving"], float), self._sides)
                for scan in self.summary.get("scans", [])]

    @property
    def uncertainty(self) -> Any:
        """Of a deformation, an image of how far each voxel may be off; else None."""
        folder = self._outcome.folder
        if folder is None or not any(one._field for one in self._outcome.transforms) or not (
                folder / UNCERTAINTY).path.exists():
            return None
        return self._outcome.kind.in_space().image(folder / UNCERTAINTY, self._sides.fixed)

    @property
    def summary(self) -> dict[str, Any]:
        """The content of `result.json`, whose coordinates are always LPS."""
        summary: dict[str, Any] = json.loads(self._summary or self.read("result.json"))
        return summary

    def read(self, name: str) -> Any:
        """A file of the result folder: a table or another text as a string, and an image of the kind that went in."""
        file = self._folder() / name
        if not file.path.exists():
            names = ", ".join(sorted(os.listdir(self._folder().path)))
            raise InputError(f"{name}: the result has no such file; give one of {names}")
        if file.path.suffix in (".csv", ".tsv", ".json", ".html", ".tfm", ".txt", ".bvec", ".bval"):
            return file.path.read_text("utf-8")
        return self._outcome.kind.in_space().image(file, self._sides.fixed)

    def apply(self, image: Any, **options: Any) -> Any:
        """Takes another image of the moving side, such as its labels, the same way. See `isophase.apply`."""
        return execute("apply", (self, image), options).image

    def save(self, folder: str | os.PathLike[str], *, force: bool = False) -> Path:
        """Writes the result folder as the command does, whole or not at all. `force` replaces an earlier result."""
        destination = user_file(folder, "folder")
        with keeping_working_folder():
            JAVA.ask("save", draft=self._folder(), folder=destination, sources=self._outcome.sources,
                     force=bool(force))
        return destination.path

    def __repr__(self) -> str:
        lines = [f"{label.lower()}: {text}" for label, text in self._outcome.facts.items()] + self.reasons
        return "\n  ".join([f"<isophase.Result of {self._outcome.job}: {'aligned' if self.aligned else 'doubtful'}",
                            *lines]) + ">"

    def _repr_html_(self) -> str | None:
        if not self._outcome.folder or not (self._folder() / "report.html").path.exists():
            return None
        # The frame keeps the report's styles out of the notebook.
        return (f'<iframe title="Isophase report" sandbox srcdoc="{html.escape(self.read("report.html"))}"'
                ' style="width: 100%; height: 48em; border: 0"></iframe>')

    def _file(self, name: str) -> File:
        """The folder that stands for this result in another job."""
        if not self._outcome.folder or not self._outcome.transforms:
            raise InputError(f"{name}: a result of {self._outcome.job} is no transform; give one of its transforms")
        return self._outcome.folder

    def _folder(self) -> File:
        if self._whole is None:
            if not self._outcome.pending:
                raise InputError(f"{self._outcome.job}: it makes no result folder; take its image, or give output=...")
            whole = File("", Scratch())
            JAVA.ask("complete", job=self._outcome.job, arguments=self._outcome.pending, folder=whole, drafting=True)
            self._whole = whole
        return self._whole
