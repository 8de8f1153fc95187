#!/usr/bin/env python3
"""Runs the tests of a Python file, or those whose names hold one of the further arguments, and prints TAP."""

import sys
import unittest
from collections.abc import Iterator
from pathlib import Path


def cases(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for test in suite:
        yield from cases(test) if isinstance(test, unittest.TestSuite) else [test]


def main(file: Path, words: list[str]) -> int:
    sys.path.insert(0, str(file.resolve().parent))
    suite = unittest.defaultTestLoader.loadTestsFromName(file.stem)
    tests = [test for test in cases(suite) if not words or any(word in test.id() for word in words)]
    print(f"1..{len(tests)}")
    all_passed = True
    for number, test in enumerate(tests, 1):
        result = unittest.TestResult()
        test.run(result)
        all_passed &= result.wasSuccessful()
        skip = f" # SKIP {result.skipped[0][1]}" if result.skipped else ""
        print(f"{'ok' if result.wasSuccessful() else 'not ok'} {number} {test.id()}{skip}", flush=True)
        for failed, trace in result.errors + result.failures:
            print(failed, trace, sep="\n", file=sys.stderr)
    return int(not all_passed)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
