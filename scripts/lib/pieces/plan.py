"""The record of all frames and pieces, and the checks against it."""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

from .console import Failure
from .ffmpeg import Listing
from .folder import move_into_place
from .job import Job
from .options import Words

# Matroska's timestamps and the start of an MP4 track are whole milliseconds.
TIME_TOLERANCE = Fraction(1, 1000)


@dataclass
class Plan:
    """Every frame of the input, and where the pieces begin."""

    origin: dict[str, str]  # All that must stay the same for finished pieces to be of use.
    timed_streams: list[int]
    appearance: dict[str, str]
    time_base: str = ""
    clock_start: int = 0  # What the input's own clock says at time 0.
    shaping: str = ""  # Filters that keep the first frame's size and aspect ratio, as a single run does.
    times: list[int] = field(default_factory=list)
    checksums: list[int] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)

    @property
    def tick(self) -> Fraction:
        return Fraction(self.time_base)

    @property
    def pieces(self) -> list[range]:
        return [range(start, stop) for start, stop in pairwise([*self.starts, len(self.times)])]

    @property
    def timeline_output(self) -> Words:
        """FFmpeg finds the start and mends jumps in time by the streams that it reads, so always read the same."""
        return [*(word for index in self.timed_streams for word in ("-map", f"0:{index}")),
                "-c", "copy", "-f", "null", "-"]

    def seconds(self, frame: int) -> Fraction:
        return self.times[frame] * self.tick

    def filters(self, piece: range) -> str:
        rounding = int(TIME_TOLERANCE / 2 / self.tick)
        start, end = self.times[piece[0]] - rounding, self.times[piece[-1]] + rounding + 1
        return f"settb={self.time_base},trim=start_pts={start}:end_pts={end},{self.shaping}"

    def digest(self) -> str:
        return hashlib.sha256(json.dumps(vars(self), sort_keys=True).encode()).hexdigest()

    def save(self, folder: Path) -> None:
        (folder / "plan.new").write_text(json.dumps({**vars(self), "digest": self.digest()}))
        move_into_place(folder / "plan.new", folder / "plan.json")

    @staticmethod
    def load(folder: Path) -> "Plan":
        with suppress(ValueError, TypeError, KeyError, AttributeError):
            fields = json.loads((folder / "plan.json").read_bytes())
            digest = fields.pop("digest")
            if (plan := Plan(**fields)).digest() == digest:
                return plan
        raise Failure(f"'{folder / 'plan.json'}' is damaged or of another version; --restart begins anew")


def check_frames(plan: Plan, packets: Listing, frames: range) -> None:
    if len(packets.frames) != len(frames):
        raise Failure(f"it has {len(packets.frames)} frames instead of {len(frames)}; "
                      "note that filters must keep every frame")
    first, tick, planned_tick = packets.frames[0].time, packets.tick, plan.tick
    for packet, number in zip(packets.frames, frames):
        error = (packet.time - first) * tick - (plan.times[number] - plan.times[frames.start]) * planned_tick
        if abs(error) > TIME_TOLERANCE:
            raise Failure(f"frame {number} is {float(error):.3f} s away from its time")


def check_piece(job: Job, plan: Plan, path: Path, piece: range) -> None:
    packets = job.packets(path)
    check_frames(plan, packets, piece)
    if packets.facts.get("extradata") != plan.origin["parameter sets"]:
        raise Failure("its parameter sets are not those of the first frame; "
                      "either the video's format changes, or the machines have different releases of Quintet")
