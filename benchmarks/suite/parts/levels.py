"""The widest vector instructions beside AVX2 and beside the plain kernels."""

from collections.abc import Iterator

from .. import material
from ..processor import vector_extensions
from ..table import Row, Table, Unit
from ..timing import least_of_runs, race
from ..workbench import Command, Workbench, run

WIDEST = ""  # An empty QUINTET_CPU leaves the choice to the library.
SIZE = "960x540"
# The plain kernels are several times slower, so they get this fraction of the pictures.
SCALAR_DIVISOR = 6
# Decoding is quick, so it gets more pictures.
DECODING_FACTOR = 2
COLUMNS = {"Case": Unit.KEY, "CPU time, widest over AVX2": Unit.RATIO, "CPU time, widest over plain": Unit.RATIO}


def at_level(level: str, command: Command) -> Command:
    return ["env", f"QUINTET_CPU={level}", *command]


def time_ratio(commands: list[Command], repetitions: int) -> float:
    widest, other = race(commands, repetitions)
    return widest.cpu_seconds / other.cpu_seconds


def encoding_ratios(bench: Workbench, level: str, presets: tuple[str, ...], frames: int,
                    repetitions: int) -> Iterator[tuple[str, float]]:
    streams = {name: bench.folder / f"level-{name or 'widest'}.266" for name in (WIDEST, level)}
    for preset in presets:
        for depth in material.PIXEL_FORMATS:
            case = f"Encoding {preset}, {depth} bits"
            clip = material.clip(bench, SIZE, frames, depth)
            ratio = time_ratio([at_level(name, bench.encode(clip, stream, preset, threads=1))
                                for name, stream in streams.items()], repetitions)
            material.require_equal(list(streams.values()), case)
            yield case, ratio


def decoding_ratios(bench: Workbench, level: str, frames: int, repetitions: int) -> Iterator[tuple[str, float]]:
    clips = {name: bench.folder / f"level-{name or 'widest'}.y4m" for name in (WIDEST, level)}
    for case, stream in material.streams_to_decode(bench, frames).items():
        # Writing the pictures takes time, so they are compared in a run of their own.
        for name, clip in clips.items():
            run(at_level(name, bench.decode(stream, clip)))
        material.require_equal(list(clips.values()), case)
        yield f"Decoding {case}", time_ratio([at_level(name, bench.decode(stream)) for name in clips], repetitions)


def measure(bench: Workbench, *, presets: tuple[str, ...] = ("ultrafast", "medium"), frames: int = 33,
            repetitions: int = 3) -> Iterator[Table]:
    """The time at the widest vector level over that with QUINTET_CPU=avx2 and scalar."""
    def ratios(level: str, length: int, runs: int) -> dict[str, float]:
        return dict([*encoding_ratios(bench, level, presets, length, runs),
                     *decoding_ratios(bench, level, DECODING_FACTOR * length, runs)])

    over_avx2 = ratios("avx2", frames, repetitions) if "AVX-512" in vector_extensions() else {}
    over_scalar = ratios("scalar", max(frames // SCALAR_DIVISOR, 1), 1)
    rows: list[Row] = [[case, over_avx2.get(case), ratio] for case, ratio in over_scalar.items()]
    caption = (f"One thread; encoding {frames} pictures of {SIZE} and decoding {DECODING_FACTOR * frames} of 1080p, "
               f"{least_of_runs(repetitions)}. The last column is from one run on 1/{SCALAR_DIVISOR} of the pictures.")
    yield Table("levels", caption, COLUMNS, rows)
