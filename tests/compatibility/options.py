#!/usr/bin/env python3
"""Adds today's options to the lists of released ones: tests/compatibility/options.py BUILD_FOLDER

A line of library_options.txt is a side, an option, and values that it takes.
A line of ffmpeg_options.txt is a codec, as `ffmpeg -h` names it, and an option.
"""

import ctypes
import re
import subprocess
import sys
from collections.abc import Iterator
from itertools import count
from pathlib import Path

LIBRARY_OPTIONS = Path(__file__).with_name("library_options.txt")
FFMPEG_OPTIONS = Path(__file__).with_name("ffmpeg_options.txt")
SIDES = ("encoder", "decoder")
CODECS = [f"{side}={name}" for side in SIDES for name in ("custom", "custom_ext")]
QUINTET_FORMAT_EXTENDED = 1

# For each side and option, its values.
Options = dict[tuple[str, str], list[str]]


class OptionRow(ctypes.Structure):
    _fields_ = [("name", ctypes.c_char_p), ("values", ctypes.c_char_p)]


def candidates(allowed: str) -> Iterator[str]:
    """Values that stand for a text like "0..63|auto": each choice, and a range's ends and a fraction within it."""
    if allowed == "0|1":
        allowed += "|false|true|off|on"
    for choice in allowed.split("|"):
        if ends := re.fullmatch(r"(\S+)\.\.(\S+)", choice):
            yield from (ends[1], f"{float(ends[1]) + 0.5:g}", ends[2])
        else:
            yield choice.replace(" ", "_")


class Library:
    def __init__(self, path: Path) -> None:
        self.functions = ctypes.CDLL(str(path.resolve()))

    def takes(self, side: str, name: str, value: str) -> bool:
        if name == "cpu":
            # What can be set depends on the processor.
            return any(row.name == b"cpu" and value in row.values.decode().split("|") for row in self.rows(side))
        create = self.functions[f"quintet_{side}_create"]
        create.restype = ctypes.c_void_p
        handle = ctypes.c_void_p(create(QUINTET_FORMAT_EXTENDED))
        status: int = self.functions[f"quintet_{side}_set_option"](handle, name.encode(), value.encode())
        self.functions[f"quintet_{side}_destroy"](handle)
        return status == 0

    def rows(self, side: str) -> Iterator[OptionRow]:
        option = self.functions[f"quintet_{side}_option"]
        option.restype = ctypes.POINTER(OptionRow)
        for index in count():
            if not (row := option(ctypes.c_size_t(index))):
                return
            yield row.contents

    def options(self) -> Options:
        return {(side, row.name.decode()): [value for value in candidates(row.values.decode())
                                            if self.takes(side, row.name.decode(), value)]
                for side in SIDES for row in self.rows(side)}

    def refused(self, options: Options) -> list[str]:
        return [f"{side} {name}={value}" for (side, name), values in options.items() for value in values
                if not self.takes(side, name, value)]


def released_library_options() -> Options:
    return {(side, name): values for side, name, *values in map(str.split, LIBRARY_OPTIONS.read_text().splitlines())}


def released_ffmpeg_options() -> set[str]:
    return set(FFMPEG_OPTIONS.read_text().splitlines())


def ffmpeg_options(ffmpeg: Path) -> set[str]:
    options = set()
    for codec in CODECS:
        text = subprocess.run([ffmpeg, "-hide_banner", "-h", codec], check=True, capture_output=True, text=True).stdout
        options |= {f"{codec} {name}" for name in re.findall(r"^  -(\S+)", text, re.MULTILINE)}
    return options


def extend_lists(build: Path) -> None:
    """Nothing is ever taken out of them."""
    library = released_library_options()
    for key, values in Library(build / "libcodec/libquintet.so").options().items():
        library[key] = list(dict.fromkeys(library.get(key, []) + values))
    ffmpeg = released_ffmpeg_options() | ffmpeg_options(build / "ffmpeg/bin/ffmpeg")
    LIBRARY_OPTIONS.write_text("".join(" ".join([*key, *values]) + "\n" for key, values in sorted(library.items())))
    FFMPEG_OPTIONS.write_text("".join(line + "\n" for line in sorted(ffmpeg)))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    extend_lists(Path(sys.argv[1]))
