"""Running FFmpeg, and reading what it reports."""

import re
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from .console import Failure
from .options import Words

FrameCounter = Callable[[int], None]
QUIET = ["-nostdin", "-hide_banner", "-nostats", "-v", "error", "-y"]
WITH_PROGRESS = ["-progress", "pipe:2"]
VIDEO = ["-map", "0:V:0"]
EVERY_FRAME = [*VIDEO, "-fps_mode", "passthrough"]


def url(path: Path | str) -> str:
    """Keeps a name with a colon or a leading dash from being a protocol or an option."""
    return f"file:{path}"


def seconds_text(seconds: Fraction) -> str:
    return f"{round(seconds * 1_000_000)}us"


@contextmanager
def running(command: Words, stdin: int | None = subprocess.DEVNULL, stdout: int | None = None,
            stderr: int | None = None, cwd: Path | None = None) -> Iterator["subprocess.Popen[bytes]"]:
    """A process that does not outlive an error or an interruption."""
    with subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr, cwd=cwd) as process:
        try:
            yield process
        except BaseException:
            process.terminate()
            for pipe in filter(None, (process.stdout, process.stderr)):
                pipe.close()
            process.wait()
            raise


def follow(process: "subprocess.Popen[bytes]", count: FrameCounter | None = None) -> str:
    """Waits for an FFmpeg, passes on its progress, and returns its log."""
    assert process.stderr
    log: list[str] = []
    for line in (raw.decode(errors="replace").rstrip() for raw in process.stderr):
        if not re.fullmatch(r"\w+= *\S+", line):
            log.append(line)
        elif count and line.startswith("frame="):
            count(int(line.removeprefix("frame=")))
    if status := process.wait():
        raise Failure("\n".join([f"FFmpeg ended with status {status}", *log[-12:]]))
    return "\n".join(log)


@dataclass(frozen=True)
class Frame:
    time: int
    size: int
    checksum: int
    is_key: bool


@dataclass
class Listing:
    """What FFmpeg's framecrc format says of decoded frames or of packets, in display order."""

    facts: dict[str, str]
    frames: list[Frame]

    @staticmethod
    def read(path: Path) -> "Listing":
        key_flag, discard_flag = 1, 4
        text = path.read_text(errors="replace")
        frames = []
        rows = re.findall(r"^0,.*?, *(\S+),.*?, *(\d+), (0x\w+)(?:, F=(\w+))?", text, re.M)
        for stamp, size, checksum, flags in rows:
            bits = int(flags, 16) if flags else key_flag
            if not bits & discard_flag:
                frames.append(Frame(int(stamp), int(size), int(checksum, 16), bool(bits & key_flag)))
        return Listing(dict(re.findall(r"^#(\w+) 0: *(.*)$", text, re.M)), sorted(frames, key=lambda frame: frame.time))

    @property
    def tick(self) -> Fraction:
        return Fraction(self.facts["tb"])
