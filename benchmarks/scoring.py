"""Runs tools on the cases of a suite and sums up how they did."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from suites import HEAD, SUITES, Case, Maker
from tools import TOOLS


@dataclass(frozen=True)
class Score:
    """One tool on one group of cases. Errors, times and memory are medians."""

    group: str
    tool: str
    cases: int
    solved: int
    silent: int  # not solved, yet reported as a success
    alarms: int  # solved, yet called doubtful
    error: float
    seconds: float
    megabytes: float


def attempt(tool: str, case: Case) -> Score:
    name, _, variant = tool.partition(":")
    with tempfile.TemporaryDirectory() as out:
        try:
            run = TOOLS[name](case, Path(out), *filter(None, [variant]))
            error = case.error(run.mapping(case.points))
        except (RuntimeError, OSError, KeyError, ValueError, subprocess.TimeoutExpired) as fault:
            print(f"{tool}, {case.group}: {' '.join(str(fault).split())}", file=sys.stderr)
            return Score(case.group, tool, 1, 0, 0, 0, np.inf, np.nan, np.nan)
    solved = error < case.tolerance
    return Score(case.group, tool, 1, solved, run.trusted and not solved, solved and not run.trusted,
                 error if np.isfinite(error) else np.inf, run.seconds, run.megabytes)


def typical(runs: list[Score]) -> Score:
    """The run of the median time, unless one has crashed."""
    crashed = [one for one in runs if np.isnan(one.seconds)]
    return crashed[0] if crashed else sorted(runs, key=lambda one: one.seconds)[len(runs) // 2]


def joined(scores: list[Score]) -> Score:
    def total(key: str) -> int:
        return sum(getattr(one, key) for one in scores)

    def median(key: str) -> float:
        values = [getattr(one, key) for one in scores if not np.isnan(getattr(one, key))]
        return float(np.median(values)) if values else np.nan

    return Score(scores[0].group, scores[0].tool, total("cases"), total("solved"), total("silent"), total("alarms"),
                 median("error"), median("seconds"), median("megabytes"))


def score(suite: str, tools: list[str], count: int, seed: int = 1, source: Path = HEAD,
          keep: Path | None = None, runs: int = 1) -> list[Score]:
    """Of several runs on a case, that of the median time counts. The tools take turns, to share a busy spell."""
    attempts = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        folder = (keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        for case in SUITES[suite](Maker(source, folder, seed), count):
            turns = [[attempt(tool, case) for tool in tools] for _ in range(runs)]
            for tool, found in zip(tools, zip(*turns)):
                attempts[case.group, tool].append(typical(list(found)))
    return [joined(found) for found in attempts.values()]
