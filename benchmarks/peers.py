"""Isophase beside other tools, on the same cases in one run."""

from __future__ import annotations

import os
import re
import subprocess
from pathlib import Path
from statistics import fmean

from matplotlib.figure import Figure

from pages import ROOT, picture, table
from scoring import joined, score
from tools import ISOPHASE

COLUMNS = ["problem", "tool", "solved", "silent", "error", "seconds", "times ours", "MB"]


def machine(_: Path) -> str:
    def printed(*command: str) -> str:
        return subprocess.run(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout

    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    packages = printed("dpkg-query", "-Wf", "${Package} ${source:Upstream-Version}\n",
                       "elastix", "plastimatch", "mrtrix3", "python3-skimage").splitlines()
    pins = (ROOT / ".ci" / "peers").read_text()
    packages += [" ".join(pin) for pin in re.findall(r"\b(ants|niftyreg)=([\d.]+)", pins)]
    java = re.findall(r"java.runtime.version = (.*)",
                      printed("env", "ISOPHASE_JAVA_OPTS=-XshowSettings:properties", ISOPHASE, "--version"))[0]
    return (f"{os.cpu_count()} cores of an {processor}; {printed(ISOPHASE, '--version').strip()} on Java {java};\n"
            f"{', '.join(package.split('+')[0] for package in packages)}.\n")


def race(name: str, suites: list[tuple[str, int, list[str]]], runs: int = 1) -> str:
    """A table and a plot of suites, whose first tool is ours."""
    rows = []
    for suite, count, tools in suites:
        scores = score(suite, tools, count, runs=runs)
        groups = {found.group: found.seconds for found in scores if found.tool == tools[0]}
        rows += [[f"`{suite}`" + (f", {found.group}" if len(groups) > 1 else ""), found.tool,
                  f"{found.solved}/{found.cases}", found.silent, found.error, found.seconds,
                  found.seconds / groups[found.group], round(found.megabytes)] for found in scores]
    figure = Figure(figsize=(7, 0.2 * len(rows) + 0.6))
    axes = figure.subplots()
    axes.barh([f"{row[0]}: {row[1]}".replace("`", "") for row in rows], [row[5] for row in rows],
              color=["C0" if "isophase" in str(row[1]) else "0.7" for row in rows])
    axes.invert_yaxis()
    axes.set(xlabel="seconds")
    return table(COLUMNS, rows) + "\n" + picture(name, "The times as bars", figure)


def linear(_: Path) -> str:
    peers = ["isophase", "elastix", "plastimatch"]
    return race("linear", [("shift", 3, ["isophase:hosvd", "skimage"]), ("rigid", 3, peers + ["mrregister", "ants"]),
                           ("affine", 3, peers), ("any-pose", 8, peers)])


def deformable(_: Path) -> str:
    return race("deformable", [("warp", 1, ["isophase", "isophase:dtcwt", "plastimatch", "elastix:ncc"]),
                               ("lung", 1, ["isophase", "plastimatch", "elastix:ncc", "niftyreg"]),
                               ("brains", 1, ["isophase", "plastimatch:matched", "elastix:ncc", "ants"])])


def hard_fields(_: Path) -> str:
    rows = [[f"`{suite}`, {one.group}", f"{one.solved}/{one.cases}", one.silent, one.alarms, one.error, one.seconds]
            for suite in ("still", "large-warp", "contrast-warp") for one in score(suite, ["isophase"], 2)]
    return table(["problem", "solved", "silent", "alarms", "error", "seconds"], rows)


def hard(_: Path) -> str:
    """A suite's seconds are the mean over its groups, so that no slow group hides behind a median."""
    rows = []
    for suite, count in (("table3", 2), ("contrast", 2), ("vessels", 3), ("unrelated", 2)):
        tools = ["isophase", "elastix"]
        scores = score(suite, tools, count)
        seconds = {tool: fmean(one.seconds for one in scores if one.tool == tool) for tool in tools}
        for tool in tools:
            one = joined([one for one in scores if one.tool == tool])
            rows.append([f"`{suite}`", tool, f"{one.solved}/{one.cases}", one.silent, one.alarms,
                         "–" if suite == "unrelated" else one.error, seconds[tool], seconds[tool] / seconds[tools[0]]])
    return table(["problem", "tool", "solved", "silent", "alarms", "error", "seconds", "times ours"], rows)
