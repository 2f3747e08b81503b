"""The quick part of the benchmark: fails if accuracy or verdicts have regressed. It asserts no time."""

from __future__ import annotations

import sys

from scoring import score
from suites import PAIRS

# Suite, tool, cases in each group, and the greatest median error in each group.
LIMITS = [("shift", "isophase:hosvd", 1, [0.02, 0.2, 0.6]), ("any-pose", "isophase", 2, [0.02])]
REAL_LIMITS = [("lung", "isophase", 1, [1.6]), ("brains", "isophase", 1, [0.2])]


def main() -> int:
    outcomes = []
    for suite, tool, count, limits in LIMITS + (REAL_LIMITS if PAIRS.exists() else []):
        for found, limit in zip(score(suite, [tool], count, seed=3), limits):
            outcomes.append(found.solved == found.cases and not found.alarms and found.error <= limit)
            print(found, "" if outcomes[-1] else f"FAILS: the limit is {limit}")
    for found in score("unrelated", ["isophase"], 1, seed=3) if PAIRS.exists() else []:
        outcomes.append(not found.silent and found.seconds > 0)
        print(found, "" if outcomes[-1] else "FAILS: it must be doubtful")
    print(f"{sum(outcomes)} passed, {outcomes.count(False)} failed")
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
