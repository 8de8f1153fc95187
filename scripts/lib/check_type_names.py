#!/usr/bin/env python3
"""Checks that no two types of a namespace share a name. The linker would silently mix their inline functions."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

# clang-format leaves exactly the declarations of namespace scope unindented.
NAMESPACE_START = re.compile(r"namespace ([\w:]*) ?\{$")
NAMESPACE_END = re.compile(r"\}\s+// namespace")
TYPE_DEFINITION = re.compile(
    r"(?:class|struct|union|enum(?: class)?) (?:alignas\(\w+\) )?(\w+)(?: final)?(?: : .*| \{.*)$")


def linked_types(path: Path) -> Iterator[str]:
    """The qualified names of the types that a file defines outside anonymous namespaces."""
    namespaces: list[str] = []
    for line in path.read_text().splitlines():
        if start := NAMESPACE_START.match(line):
            namespaces.append(start[1])
        elif NAMESPACE_END.match(line):
            namespaces.pop()
        elif (definition := TYPE_DEFINITION.match(line)) and all(namespaces):
            yield "::".join([*namespaces, definition[1]])


def faults(paths: list[str]) -> Iterator[str]:
    places = defaultdict(set)
    for path in paths:
        for name in linked_types(Path(path)):
            places[name].add(path)
    for name, files in sorted(places.items()):
        if len(files) > 1:
            yield f"{name} is defined in {' and '.join(sorted(files))}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(sys.argv[1:])) or 0)
