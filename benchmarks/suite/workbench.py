"""The programs and folders that a run works with, and the commands that are made of them."""

import os
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

Command = list[str | Path]


class BenchmarkError(Exception):
    """A run cannot go on; the message tells the user why."""


def run(command: Command, may_fail: bool = False) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace",
                          check=False)
    if done.returncode != 0 and not may_fail:
        raise BenchmarkError(f"{shlex.join(map(str, command))} ended with {done.returncode}:\n{done.stderr[-2000:]}")
    return done


@dataclass(frozen=True)
class Workbench:
    ffmpeg_program: Path
    quintet_program: Path
    shared: Path
    folder: Path  # For clips and streams; empty at the start of a run.

    @staticmethod
    def from_environment(folder: Path) -> "Workbench":
        def named_by(variable: str, default: str) -> Path:
            path = Path(os.environ.get(variable) or ROOT / default).resolve()
            if not path.exists():
                raise BenchmarkError(f"{path} does not exist; check {variable}")
            return path

        return Workbench(named_by("QUINTET_FFMPEG_BIN", "build/ffmpeg/bin") / "ffmpeg",
                         named_by("QUINTET_COMMAND", "build/cli/quintet"),
                         named_by("QUINTET_SHARED", "../shared"), folder)

    def ffmpeg(self, *arguments: str | Path) -> Command:
        return [self.ffmpeg_program, "-nostdin", "-v", "error", "-y", *arguments]

    def ffmpeg_decode(self, stream: Path, decoder: str, threads: int, muxer: str = "null") -> Command:
        """Gives every picture at its own size to the muxer, which prints to the standard output."""
        return self.ffmpeg("-threads", str(threads), "-c:v", decoder, "-i", stream,
                           "-fps_mode", "passthrough", "-noautoscale", "-f", muxer, "-")

    def encode(self, clip: Path, stream: Path, preset: str, threads: int) -> Command:
        return [self.quintet_program, "encode", clip, stream, "--quiet", f"preset={preset}", f"threads={threads}"]

    def decode(self, stream: Path, clip: Path = Path(os.devnull)) -> Command:
        return [self.quintet_program, "decode", stream, clip, "--quiet", "threads=1"]
