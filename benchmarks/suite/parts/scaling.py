"""How time and memory grow with the size and the length of the video."""

from collections.abc import Iterator
from pathlib import Path

from .. import material
from ..table import Row, Table, Unit
from ..timing import Cost, least_of_runs, race
from ..workbench import Workbench

TILE_SIZE = "960x540"
LOOP_SIZE = "480x270"
LOOPS = 10
# Decoding is so quick that it needs more runs to give a steady time.
DECODING_FACTOR = 3
COLUMNS = {"Preset": Unit.KEY, "Growth": Unit.KEY, "Work": Unit.KEY, "CPU time": Unit.RATIO, "Memory": Unit.RATIO,
           "Peak before": Unit.MEBIBYTES, "Peak after": Unit.MEBIBYTES}


def growth_of(small: Cost, large: Cost) -> Row:
    return [large.cpu_seconds / small.cpu_seconds, large.peak_mebibytes / small.peak_mebibytes,
            small.peak_mebibytes, large.peak_mebibytes]


def measure_growth(bench: Workbench, clips: list[Path], preset: str, repetitions: int) -> dict[str, Row]:
    streams = [clip.with_suffix(".266") for clip in clips]
    encoding = race([bench.encode(clip, stream, preset, threads=1) for clip, stream in zip(clips, streams)],
                    repetitions)
    decoding = race([bench.decode(stream) for stream in streams], DECODING_FACTOR * repetitions)
    return {"Encoding": growth_of(*encoding), "Decoding": growth_of(*decoding)}


def measure(bench: Workbench, *, presets: tuple[str, ...] = ("veryfast",), frames: int = 65,
            repetitions: int = 2) -> Iterator[Table]:
    """The time and peak memory for four times the pixels, and for ten times the length."""
    tile = material.clip(bench, TILE_SIZE, frames)
    # By default this is twice the lookahead, so that the short clip already fills it.
    loop = material.clip(bench, LOOP_SIZE, 2 * frames)
    pairs = {"4 x the pixels": [tile, material.tiled(bench, tile)],
             f"{LOOPS} x the length": [loop, material.looped(loop, LOOPS)]}
    rows: list[Row] = [[preset, growth, work, *figures] for preset in presets for growth, clips in pairs.items()
                       for work, figures in measure_growth(bench, clips, preset, repetitions).items()]
    caption = (f"One thread; {frames} pictures of {TILE_SIZE} tiled 2x2, and {2 * frames} of {LOOP_SIZE} looped; "
               f"{least_of_runs(repetitions)}, and {least_of_runs(DECODING_FACTOR * repetitions)} for decoding.")
    yield Table("scaling", caption, COLUMNS, rows)
