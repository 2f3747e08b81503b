"""Fails if the JUnit reports that are named hold a skipped test. Only the public scans cannot be installed."""

from __future__ import annotations

import os
import sys
from xml.etree import ElementTree

DATA = "ISOPHASE_TEST_DATA"


def main(reports: list[str]) -> int:
    skipped = [(f"{case.get('classname')}.{case.get('name')}", f"{skip.get('message', '')} {skip.text or ''}".strip())
               for report in reports for case in ElementTree.parse(report).iter("testcase")
               for skip in case.iter("skipped")]
    for name, reason in skipped:
        print(f"skipped: {name}: {reason.partition(os.linesep)[0]}", file=sys.stderr)
    excused = [name for name, reason in skipped if DATA in reason and not os.environ.get(DATA)]
    return 0 if reports and len(excused) == len(skipped) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
