"""Tables and plots for the manual."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"

Curves = Mapping[str, tuple[Iterable, Iterable]]


def cell(value: object) -> str:
    if isinstance(value, (float, np.floating)):
        if not np.isfinite(value):
            return "–"
        return np.format_float_positional(value, 3 if abs(float(value)) >= 1 else 2, fractional=False, trim="-")
    return str(value)


def table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [columns, ["---"] * len(columns), *rows]
    return "".join("| " + " | ".join(map(cell, line)) + " |\n" for line in lines)


def picture(name: str, title: str, figure: Figure) -> str:
    (DOCS / "plots").mkdir(exist_ok=True)
    figure.savefig(DOCS / "plots" / f"{name}.png", dpi=80, bbox_inches="tight")
    return f"![{title}](plots/{name}.png)\n"


def plots(name: str, title: str, *panels: tuple[str, str, Curves], log: bool = False) -> str:
    """Panels side by side, each with the labels of its axes and its curves."""
    figure = Figure(figsize=(4.8 * len(panels), 3.4), layout="tight")
    for axes, (across, up, curves) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels):
        for label, (x, y) in curves.items():
            axes.plot(x, y, "k--" if "paper" in label else "o-", label=label)
        axes.set(xlabel=across, ylabel=up, yscale="log" if log else "linear")
        axes.grid(alpha=0.3)
        axes.legend()
    return picture(name, title, figure)
