#!/usr/bin/env python3
"""Checks that the library's includes point one way, from the API down to base."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder may include itself and the layers before its own.
LAYERS = [{"base"}, {"bitstream", "dsp"}, {"coding", "entropy"}, {"decoder", "encoder"}, {"api"}]
# These share a layer, and yet must not know each other.
KEPT_APART = {"decoder", "encoder"}
RANK = {folder: rank for rank, layer in enumerate(LAYERS) for folder in layer}


def may_include(folder: str, other: str) -> bool:
    if other == "quintet":
        return folder in ("api", "include")
    if folder not in RANK or other not in RANK:
        return False
    return RANK[other] <= RANK[folder] and {folder, other} != KEPT_APART


def faults(library: Path) -> Iterator[str]:
    for path in sorted([*library.rglob("*.h"), *library.rglob("*.cpp")]):
        folder = path.relative_to(library).parts[0]
        for included in re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE):
            other = included.split("/")[0]
            if other != "hwy" and not may_include(folder, other):
                yield f"{path}: {folder}/ must not include {included}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
