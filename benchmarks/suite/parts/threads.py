"""What a second thread gains in encoding."""

from collections.abc import Iterator

from .. import material
from ..table import Row, Table, Unit
from ..timing import least_of_runs, race
from ..workbench import Workbench

SIZES = ("480x270", material.FULL_HD)
COLUMNS = {"Preset": Unit.KEY, "Size": Unit.KEY, "One thread, pictures/s": Unit.PER_SECOND,
           "Two threads, pictures/s": Unit.PER_SECOND, "Speed-up": Unit.RATIO, "CPU time, two over one": Unit.RATIO}


def measure_case(bench: Workbench, preset: str, size: str, frames: int, repetitions: int) -> Row:
    clip = material.clip(bench, size, frames)
    streams = {threads: bench.folder / f"threads-{threads}.266" for threads in (1, 2)}
    one, two = race([bench.encode(clip, stream, preset, threads) for threads, stream in streams.items()], repetitions)
    material.require_equal(list(streams.values()), f"{preset} at {size}")
    return [preset, size, frames / one.wall_seconds, frames / two.wall_seconds, one.wall_seconds / two.wall_seconds,
            two.cpu_seconds / one.cpu_seconds]


def measure(bench: Workbench, *, presets: tuple[str, ...] = ("medium",), frames: int = 65,
            repetitions: int = 2) -> Iterator[Table]:
    """The speed-up of two threads over one in encoding, at 480x270 and 1080p."""
    rows = [measure_case(bench, preset, size, frames, repetitions) for preset in presets for size in SIZES]
    yield Table("threads", f"{frames} pictures; wall time, {least_of_runs(repetitions)}.", COLUMNS, rows)
