#!/usr/bin/env python3
"""Prints how many test cases passed, failed and were skipped in the latest `meson test` of the given build folders."""

import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    return "skipped" if case.find("skipped") is not None else "passed"


def main(folders: list[str]) -> None:
    reports = (ElementTree.parse(Path(folder, "meson-logs", "testlog.junit.xml")) for folder in folders)
    counts = Counter(outcome(case) for report in reports for case in report.iter("testcase"))
    print(", ".join(f"{counts[name]} {name}" for name in ("passed", "failed", "skipped")))


if __name__ == "__main__":
    main(sys.argv[1:])
