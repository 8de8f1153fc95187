"""The decoder beside FFmpeg's own, on 1080p video."""

from collections.abc import Iterator
from pathlib import Path

from .. import material
from ..table import Row, Table, Unit
from ..timing import least_of_runs, race
from ..workbench import BenchmarkError, Workbench, run

DECODERS = ("custom", "vvc")
THREADS = (1, 2)
COLUMNS = {"Stream": Unit.KEY, "Threads": Unit.KEY, "`custom`, pictures/s": Unit.PER_SECOND,
           "`vvc`, pictures/s": Unit.PER_SECOND, "Time, `custom` over `vvc`": Unit.RATIO}


def wall_seconds(bench: Workbench, stream: Path, threads: int, repetitions: int) -> tuple[float, float]:
    """Ours and FFmpeg's."""
    ours, theirs = race([bench.ffmpeg_decode(stream, decoder, threads) for decoder in DECODERS], repetitions)
    return ours.wall_seconds, theirs.wall_seconds


def count_equal_pictures(bench: Workbench, stream: Path) -> int:
    """How many pictures the stream has. Both decoders must give the same ones."""
    def checksums(decoder: str) -> list[str]:
        lines = run(bench.ffmpeg_decode(stream, decoder, 0, "framecrc")).stdout.splitlines()
        return [line.split()[-1] for line in lines if not line.startswith("#")]

    ours, theirs = map(checksums, DECODERS)
    if ours != theirs:
        raise BenchmarkError(f"the two decoders give different pictures for {stream.name}")
    return len(ours)


def measure(bench: Workbench, *, frames: int = 130, repetitions: int = 3) -> Iterator[Table]:
    """The time of -c:v custom over that of -c:v vvc, on RitualDance and on our own output."""
    rows: list[Row] = []
    for name, stream in material.streams_to_decode(bench, frames).items():
        pictures = count_equal_pictures(bench, stream)
        for threads in THREADS:
            ours, theirs = wall_seconds(bench, stream, threads, repetitions)
            rows.append([name, threads, pictures / ours, pictures / theirs, ours / theirs])
    yield Table("decoding", f"{frames} pictures of 1080p; wall time, {least_of_runs(repetitions)}.", COLUMNS, rows)
