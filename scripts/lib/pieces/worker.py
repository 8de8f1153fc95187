"""Encodes one piece, here or on a host."""

import json
import os
import shlex
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from .console import Failure
from .ffmpeg import EVERY_FRAME, QUIET, VIDEO, WITH_PROGRESS, follow, running, seconds_text, url
from .folder import move_into_place
from .job import CONTAINERS, HERE, JOB_VARIABLE, Job
from .options import Words
from .plan import Plan, check_piece

# Their names in the filters showinfo and setparams.
COLOUR_TAGS = {"cl": "chroma_location", "color_range": "range", "color_space": "colorspace",
               "color_primaries": "color_primaries", "color_trc": "color_trc"}

# The excerpt arrives on standard input, which then stays open: its end means that nobody waits for the piece.
REMOTE_SCRIPT = """\
folder=$(mktemp -d) || exit
trap 'rm -rf "$folder"' EXIT; trap 'exit 1' HUP INT PIPE TERM
head -c {size} >"$folder/excerpt" || exit
exec 3<&0
{before_input} "$folder/excerpt" {after_input} "$folder/piece" & encoder=$!
{{ read -r nothing <&3; kill $encoder; }} >/dev/null 2>&1 & watcher=$!
wait $encoder; status=$?
kill $watcher 2>/dev/null
[ $status = 0 ] && cat "$folder/piece"
"""


@dataclass
class Worker:
    """Seeking is inexact and containers shift time, so the piece's frames are always found by their checksums."""

    job: Job
    plan: Plan
    number: int

    @property
    def piece(self) -> range:
        return self.plan.pieces[self.number]

    def windows(self) -> Iterator[tuple[Words, Words]]:
        """Input options for the start and the length of stretches that hold the piece, with ever more before it."""
        first, last = self.plan.seconds(self.piece[0]), self.plan.seconds(self.piece[-1])
        for margin in 1, 12, 120:
            start = max(first - margin, Fraction(0))
            yield ["-ss", seconds_text(start)] if start else [], ["-t", seconds_text(last + min(margin, 12) - start)]
            if not start:
                return

    def alignment(self, source: Words) -> Words | None:
        """Input options that give the piece's frames their planned times, if the source has them all."""
        times = self.plan.times[self.piece.start:self.piece.stop]
        checksums = self.plan.checksums[self.piece.start:self.piece.stop]
        try:
            found = self.job.listing("-copyts", *source, *EVERY_FRAME, "-vf", f"settb={self.plan.time_base}",
                                     "-enc_time_base", "filter", "-noautoscale").frames
        except Failure:
            return None
        # Still pictures match in many places, and differ in their captions: try the likeliest place first.
        expected = times[0] + self.plan.clock_start
        for place in sorted(range(len(found) - len(times) + 1), key=lambda place: abs(found[place].time - expected)):
            shift = times[0] - found[place].time
            if all((found[place + i].time + shift, found[place + i].checksum) == planned
                   for i, planned in enumerate(zip(times, checksums))):
                return ["-copyts", "-noaccurate_seek", "-itsoffset", seconds_text(shift * self.plan.tick)]
        return None

    def encoder_options(self, tagging: str = "null") -> Words:
        encoding, plan = self.job.encoding, self.plan
        return [*EVERY_FRAME, "-vf", f"{plan.filters(self.piece)},{tagging},{encoding.filters}",
                "-enc_time_base", plan.time_base, "-map_metadata", "-1", "-map_chapters", "-1",
                "-c:v", encoding.codec, *encoding.video, "-f", "mp4"]

    def report(self, frames: int) -> None:
        os.write(sys.stdout.fileno(), f"{self.number} {frames}\n".encode())

    def encode_here(self, target: Path) -> None:
        output = [*self.encoder_options(), url(target)]
        for start, length in self.windows():
            if aligned := self.alignment([*start, *length, *self.job.source]):
                self.job.run(*aligned, *start, *self.job.source, *output, count=self.report)
                return
        self.job.run(*self.job.source, *output, *self.plan.timeline_output, count=self.report)

    def tagging(self, source: Words) -> str | None:
        """A filter that gives the piece the colour tags that the source lacks, if nothing else is amiss."""
        found, planned = self.job.appearance(source, self.plan.filters(self.piece)), self.plan.appearance
        lost = {tag: planned[tag] for tag in COLOUR_TAGS
                if found.get(tag) in ("unknown", "unspecified") and found[tag] != planned[tag]}
        if found | lost != planned:
            return None
        return "setparams=" + ":".join(f"{COLOUR_TAGS[tag]}={value}" for tag, value in lost.items()) if lost else "null"

    def copy_excerpt(self, excerpt: Path) -> tuple[Words, Words] | None:
        """Copies the piece's packets into a container that keeps them exact. Returns input and output options."""
        own = CONTAINERS.get(Path(self.job.input).suffix.lower(), "nut")
        source = ["-i", url(excerpt)]
        for container in dict.fromkeys([own, "nut", "matroska"]):
            for start, length in self.windows():
                try:
                    self.job.run("-copyts", "-fflags", "+genpts", *start, *length, *self.job.source, *VIDEO,
                                 "-map_chapters", "-1", "-c", "copy", "-f", container, url(excerpt))
                except Failure:
                    break
                if aligned := self.alignment(source):
                    if tagging := self.tagging([*aligned, *source]):
                        return aligned, self.encoder_options(tagging)
                    break
        return None

    def encode_there(self, login: str, excerpt: Path, before: Words, after: Words, target: Path) -> None:
        script = REMOTE_SCRIPT.format(
            size=excerpt.stat().st_size,
            before_input=shlex.join([self.job.remote_ffmpeg, *QUIET, *WITH_PROGRESS, *before, "-i"]),
            after_input=shlex.join(after))
        with target.open("wb") as piece, excerpt.open("rb") as packets, running(
                self.job.ssh_command(login, script), subprocess.PIPE, piece.fileno(), subprocess.PIPE) as ssh:
            assert ssh.stdin
            with suppress(BrokenPipeError):  # The log says why.
                while os.sendfile(ssh.stdin.fileno(), packets.fileno(), None, 1 << 20):
                    pass
            follow(ssh, self.report)

    def work(self, login: str) -> None:
        with self.job.scratch() as scratch:
            target, excerpt = scratch / "piece", scratch / "excerpt"
            if login == HERE:
                self.encode_here(target)
            elif options := self.copy_excerpt(excerpt):
                self.encode_there(login, excerpt, *options, target)
            else:
                self.job.piece_path(self.number).with_suffix(".here").touch()
                return
            check_piece(self.job, self.plan, target, self.piece)
            move_into_place(target, self.job.piece_path(self.number))
        self.report(len(self.piece))


def work(number: int, slot: int) -> None:
    job = Job(**json.loads(os.environ[JOB_VARIABLE]))
    login = job.slots[slot - 1]
    try:
        Worker(job, Plan.load(job.folder), number).work(login)
    except Failure as failure:
        raise Failure(f"piece {number + 1}{'' if login == HERE else f' on {login}'}: {failure}") from None
