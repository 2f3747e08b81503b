"""Measures the named sections, or all, and puts each between its marks in the manual."""

from __future__ import annotations

import re
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import breadth
import calibration
import jobs
import kernels
import large
import mosaics
import package
import papers
import peers
import real
import scrolling
import sections
import studies
import uncertainty
import waits
from pages import DOCS
from suites import PAIRS

SECTIONS: dict[str, Callable[[Path], str]] = {
    "machine": peers.machine, "real": real.ours, "real-peers": real.beside_peers,
    "wavelet-phase": real.wavelet_phase, "linear": peers.linear, "deformable": peers.deformable, "hard": peers.hard,
    "hard-fields": peers.hard_fields,
    "waits": waits.everyday, "every-job": breadth.every_job, "java": breadth.from_java,
    "batch": jobs.batch, "stabilize": jobs.stabilize, "scaling": jobs.scaling, "kernels": kernels.speeds,
    "template": studies.template, "label": studies.label, "label-crops": studies.label_crops,
    "scrolling": scrolling.rates, "large": large.large, "large-warps": large.deformed, "stores": large.stores,
    "hosvd": papers.hosvd, "fusion": jobs.fusion, "known-axis": kernels.known_axis, "cpcm": papers.cpcm,
    "mosaics": mosaics.accuracy, "real-mosaics": mosaics.real, "large-mosaics": mosaics.growth,
    "bent-sections": sections.bent, "many-sections": sections.growth, "rounds": sections.rounds,
    "axes": papers.axes, "dtcwt": papers.dtcwt, "python": package.speed, "python-growth": package.growth,
    "uncertainty": uncertainty.measure, "calibration": calibration.measure,
    "calibration-real": calibration.measure_real}
REAL = ("waits", "every-job", "java",
        "real", "real-peers", "deformable", "hard", "hard-fields", "calibration", "template", "label", "label-crops",
        "real-mosaics", "calibration-real", "uncertainty", "wavelet-phase")
NO_PEER = "--no-template-peer"


def main(arguments: list[str]) -> None:
    names = [word for word in arguments if word != NO_PEER]
    measures = dict(SECTIONS)
    measures["template"] = partial(studies.template, peer=NO_PEER not in arguments)
    if not set(names) <= set(SECTIONS):
        sys.exit(f"the sections are {', '.join(SECTIONS)}")
    for name in names or SECTIONS:
        if name in REAL and not PAIRS.exists():
            print(f"{name}: skipped, since ISOPHASE_TEST_DATA names no folder with the real pairs")
            continue
        with tempfile.TemporaryDirectory() as folder:
            text = measures[name](Path(folder))
        print(f"{name}:\n{text}", flush=True)
        for page in DOCS.glob("*.md"):
            marked = re.compile(f"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", re.S)
            page.write_text(marked.sub(lambda _: f"\n{text}\n", page.read_text(), count=1))


if __name__ == "__main__":
    main(sys.argv[1:])
