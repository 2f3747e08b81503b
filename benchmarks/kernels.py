"""The measurements that need Java: the kernels under JMH, and one step of the cylindrical method."""

from __future__ import annotations

import json
import subprocess
from functools import cache
from pathlib import Path

import numpy as np

from pages import ROOT, plots, table
from suites import HEAD, Maker

VOXELS = 128**3

# For each voxel: the bytes that must be read and written, and the operations of the plain algorithm.
WORK = {"fft": (8, 2.5 * 21), "resampling": (8, 27), "similarity": (8, 12), "smoothing": (8, 3 * 2 * 13),
        "wavelet": (8, 3 * 2 * 9 + 3 * 2 * 14 * 8 / 7)}


@cache
def build() -> None:
    bundles = ",".join(f":org.isophase.{name}" for name in ("builtin", "engine", "job.stitch"))
    for goals in (["clean", "install", "-DskipTests", "-pl", bundles, "-am"], ["-f", "benchmarks/java", "package"]):
        subprocess.run(["./mvnw", "-B", "-q", *goals], cwd=ROOT, check=True, capture_output=True)


def java(*arguments: object) -> str:
    """Builds the project in benchmarks/java, and runs one of its classes."""
    build()
    script = '. features/*.core/rootfiles/lib/find-java.sh; find_java java; exec "$jdk/bin/java" "$@"'
    return subprocess.run(["sh", "-c", script, "-", "--add-modules", "jdk.incubator.vector", "-cp",
                           "benchmarks/java/target/classes:benchmarks/java/target/lib/*", *map(str, arguments)],
                          cwd=ROOT, check=True, capture_output=True, text=True).stdout


def speeds(folder: Path) -> str:
    java("org.openjdk.jmh.Main", "-rf", "json", "-rff", folder / "jmh.json")
    # The best iteration is the one that the machine's other tenants disturbed least.
    times = {(run["benchmark"].split(".")[-1], run.get("params", {}).get("threads", "1")):
             min(run["primaryMetric"]["rawData"][0])
             for run in json.loads((folder / "jmh.json").read_text())}
    bandwidth, peak = 2**29 / times["copy", "1"], 1e9 / times["arithmetic", "1"]
    rows = []
    for name, (size, operations) in WORK.items():
        limit, bound = max((VOXELS * size / bandwidth, "memory"), (VOXELS * operations / peak, "arithmetic"))
        rows.append([name, times[name, "1"], limit, bound, times[name, "1"] / limit,
                     times[name, "1"] / times[name, "2"]])
    rows += [[f"all of `intensity`, {name}", times[name, "1"], "–", "–", "–", times[name, "1"] / times[name, "2"]]
             for name in ("rigid", "deformable")]
    return (f"One core copies {bandwidth / 1e6:.0f} GB/s, read and written, and does {peak / 1e6:.0f} GFLOP/s.\n\n"
            + table(["kernel on 128³", "ms on one core", "limit (ms)", "set by", "times the limit",
                     "2 threads over 1"], rows))


def known_axis(folder: Path) -> str:
    head = Maker(HEAD, folder, 1).source
    head.data.astype("<f4").T.tofile(folder / "head.raw")
    lines = java("org.isophase.method.cpcm.internal.KnownAxis", folder / "head.raw", *head.shape).splitlines()
    rows = np.array([line.split() for line in lines], float)
    names = ["basic as published", "improved as published", "our basic", "our improved"]
    panels = [(label, "mean error (degrees)", {name: (part[:, column], part[:, 2 + n]) for n, name in enumerate(names)})
              for label, column, part in (("signal to noise (dB)", 0, rows[:5]),
                                          ("displacement of the axis (mm)", 1, rows[5:]))]
    return (table(["noise (dB)", "axis off by (mm)", *names], rows.tolist()) + "\n"
            + plots("known-axis", "The angle's error against noise and a displaced axis", *panels, log=True))
