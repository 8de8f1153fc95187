"""What one run is asked to do, and the programs and files that it does it with."""

import re
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from .ffmpeg import EVERY_FRAME, QUIET, VIDEO, WITH_PROGRESS, FrameCounter, Listing, follow, running, url
from .options import Encoding, Words, encoding_of

CONTAINERS = {".mp4": "mp4", ".mov": "mov", ".mkv": "matroska"}
HERE = ":"  # This machine, in GNU Parallel's notation for logins.
JOB_VARIABLE = "QUINTET_PIECES_JOB"


@dataclass
class Job:
    """What the command line asks for. Workers get it through the environment, so no name passes a shell."""

    input: str
    output: str
    ffmpeg: str
    remote_ffmpeg: str
    ssh: str
    encoder_words: Words
    slots: list[str] = field(default_factory=list)  # The login for each of Parallel's job slots.

    @property
    def encoding(self) -> Encoding:
        return encoding_of(self.encoder_words)

    @property
    def source(self) -> Words:
        return ["-i", url(self.input)]

    @property
    def container(self) -> str:
        return CONTAINERS[Path(self.output).suffix.lower()]

    @property
    def folder(self) -> Path:
        return Path(f"{self.output}.pieces")

    def piece_path(self, number: int) -> Path:
        return self.folder / f"{number:05}.mp4"

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(prefix="scratch-", dir=self.folder) as folder:
            yield Path(folder)

    def run(self, *arguments: str, count: FrameCounter | None = None, cwd: Path | None = None) -> str:
        with running([self.ffmpeg, *QUIET, *WITH_PROGRESS, *arguments], stderr=subprocess.PIPE, cwd=cwd) as process:
            return follow(process, count)

    def listing(self, *arguments: str) -> Listing:
        with self.scratch() as scratch:
            self.run(*arguments, "-f", "framecrc", url(scratch / "listing"))
            return Listing.read(scratch / "listing")

    def packets(self, path: Path) -> Listing:
        return self.listing("-i", url(path), *VIDEO, "-c", "copy")

    def appearance(self, source: Words, filters: str) -> dict[str, str]:
        """All that the encoder takes from the first frame besides its samples: rate, shape, colour and HDR data."""
        log = self.run("-v", "info", *source, *EVERY_FRAME, "-vf", f"{filters},trim=end_frame=1,showinfo",
                       "-f", "null", "-")
        shown = "\n".join(re.findall(r"^\[Parsed_showinfo.*", log, re.M))
        patterns = (r"config in .*(frame_rate): (\S+)", r"\b(fmt|sar|cl|color_\w+):(\S+)",
                    r"side data - (Mastering display|Content light)(.*)")
        return dict(pair for pattern in patterns for pair in re.findall(pattern, shown))

    def ssh_command(self, login: str, script: str) -> Words:
        words = shlex.split(login)
        return [*(words if len(words) > 1 else [*shlex.split(self.ssh), *words]), shlex.join(["sh", "-c", script])]
