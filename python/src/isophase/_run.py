"""Runs a job on what the caller gave."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from ._description import CATALOGUE, Job
from ._errors import DoubtWarning, InputError, InputWarning, warn
from ._form import Form
from ._inputs import Arguments, Inputs
from ._java import JAVA, Message
from ._scratch import File, Scratch, without_folders
from ._transform import Sides, Transform, described, itk_text

MAX_THREADS = 1024


@dataclass(frozen=True)
class Outcome:
    """What a job has left.

    folder: the result folder, or only what `apply` needs of it if `pending` is set
    pending: the arguments from which Java can make the whole folder
    sources: the user's own files among the inputs, and those from which images in memory were loaded
    """

    job: str
    reasons: tuple[str, ...]
    facts: dict[str, str]
    image: Any
    transforms: tuple[Transform, ...]
    sides: Sides
    kind: Form
    folder: File | None
    pending: Arguments | None
    sources: list[str]


def execute(name: str, operands: Sequence[Any], keywords: dict[str, Any]) -> Outcome:
    job = CATALOGUE.job(name)
    taken = {option.keyword for option in job.options}
    own = {key: keywords.pop(key, None) if key not in taken else None
           for key in ("spacing", "channel_axis", "threads", "force", "progress")}
    threads = own["threads"]
    if threads is not None and not (isinstance(threads, Integral) and 1 <= int(threads) <= MAX_THREADS):
        raise InputError(f"threads={threads!r}: the value is not allowed; give a whole number from 1 to {MAX_THREADS}")
    inputs = Inputs(job.bind(operands, keywords), own["spacing"], own["channel_axis"])
    is_temporary = "output" not in inputs.arguments
    if is_temporary and job.output:
        inputs.arguments["output"] = [temporary_output(job, inputs)]
    output = next((item for item in inputs.arguments.get("output", []) if isinstance(item, File)), File(""))
    is_draft = is_temporary and not inputs.kind.is_file and not inputs.kind.load
    # A folder can wait until it is wanted only if no input can change meanwhile.
    is_pending = is_draft and job.pair and not inputs.paths
    more = {"folder": output, "image": File.new("registered", inputs.scratch)} if is_pending else {}
    with keeping_working_folder():
        answer = JAVA.ask("align" if is_pending else "run", own["progress"], int(threads or 0), job=job.id,
                          arguments=inputs.arguments, sources=inputs.sources, drafting=is_draft,
                          force=bool(own["force"]), **more)
    outcome = (conclude_pending(job, inputs, more["image"], output, answer) if is_pending else
               conclude(job, inputs, output, answer))
    for line in answer["warnings"]:
        warn(without_folders(line), InputWarning)
    if outcome.reasons:
        warn("the result is doubtful: " + " ".join(outcome.reasons), DoubtWarning)
    return outcome


def temporary_output(job: Job, inputs: Inputs) -> File:
    if job.output and job.output.kind == "OUTPUT_FOLDER":
        return File("", Scratch())
    if inputs.first and inputs.kind.is_file:
        return File(JAVA.ask("name", file=inputs.first)["name"], Scratch())
    return File("image.nii.gz", Scratch())


def conclude(job: Job, inputs: Inputs, output: File, answer: Message) -> Outcome:
    folder = None
    if "folder" in answer:
        output = folder = output.beside(answer["folder"]).as_result()
    if "image" in answer:
        image: File | None = output.beside(answer["image"])
    elif folder:
        image = next((folder / file.name for file in map(Path, answer["files"])
                      if file.name.startswith("registered.") and file.parent == folder.path), None)
    else:
        image = output if job.output and job.output.kind == "OUTPUT_FILE" else None
    return outcome_of(job, inputs, answer, image, transforms(answer, inputs.sides, output), folder, None)


def conclude_pending(job: Job, inputs: Inputs, image: File, folder: File, answer: Message) -> Outcome:
    """Java has stored a deformation. The files of a matrix wait until a job reads them."""
    if "summary" in answer:
        matrix = np.array(answer["matrix"], float)
        folder = File("", Scratch({"transform.tfm": itk_text(matrix), "result.json": answer["summary"].encode()}))
        found: tuple[Transform, ...] = (Transform(matrix, inputs.sides, None, folder),)
    else:
        found = transforms(answer, inputs.sides, folder)
    try:
        return outcome_of(job, inputs, answer, image, found, folder, inputs.arguments)
    finally:
        image.path.unlink()


def outcome_of(job: Job, inputs: Inputs, answer: Message, image: File | None, found: tuple[Transform, ...],
               folder: File | None, pending: Arguments | None) -> Outcome:
    return Outcome(
        job.id, tuple(map(without_folders, answer["reasons"] + answer["errors"])),
        {label: without_folders(text) for label, text in answer["facts"].items()},
        image and inputs.kind.image(image, inputs.grid), found, inputs.sides, inputs.kind, folder, pending,
        list(map(str, inputs.paths)) + inputs.sources)


def transforms(answer: Message, sides: Sides, folder: File) -> tuple[Transform, ...]:
    found = answer["transforms"]
    is_pair = len(found) == 1 and Path(found[0]["file"]).parent == folder.path
    return tuple(described(one, sides, folder, folder if is_pair else None) for one in found)


def stored(folder: File) -> Outcome:
    """What a job has left in a folder of the user's."""
    answer, sides = JAVA.ask("load", folder=folder), Sides(known=False)
    folder = folder.as_result()
    image = folder.beside(answer["image"]).for_user() if "image" in answer else None
    return Outcome(answer["job"], tuple(answer["reasons"]), {}, image, transforms(answer, sides, folder), sides,
                   Form(), folder, None, [])


@contextlib.contextmanager
def keeping_working_folder() -> Iterator[None]:
    """A result that replaces another replaces its folder too, and Python may be standing in that."""
    before = working_folder()
    yield
    if before and not working_folder() and os.path.isdir(before):
        os.chdir(before)


def working_folder() -> str | None:
    try:
        return os.getcwd()
    except OSError:
        return None
