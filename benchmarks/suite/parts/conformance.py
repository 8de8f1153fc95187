"""The decoder beside FFmpeg's own, over the conformance streams."""

from collections.abc import Iterator

from ..table import Row, Table, Unit
from ..timing import least_of_runs
from ..workbench import BenchmarkError, Workbench, run
from .decoding import THREADS, wall_seconds

# Below this, a ratio tells more about starting FFmpeg than about decoding.
SHORTEST_SECONDS = 0.3
COLUMNS = {"Threads": Unit.KEY, "`custom`": Unit.SECONDS, "`vvc`": Unit.SECONDS,
           "Time, `custom` over `vvc`": Unit.RATIO, "Worst ratio": Unit.RATIO, "Its stream": Unit.TEXT}


def failures_in(output: str, streams: list[str]) -> list[str]:
    """Those of the streams that conformance/check lists as wrongly decoded."""
    if not output.rstrip().endswith(" failed"):
        raise BenchmarkError(f"conformance/check did not finish:\n{output}")
    listed = {line.split(":")[0] for line in output.splitlines()}
    return [stream for stream in streams if stream in listed]


def wrongly_decoded(bench: Workbench, decoder: str, streams: list[str]) -> list[str]:
    done = run([bench.shared / "conformance/check", "--ffmpeg", bench.ffmpeg_program, "--decoder", decoder, *streams],
               may_fail=True)
    return failures_in(done.stdout or done.stderr, streams)


def row_of(threads: int, seconds: dict[str, tuple[float, float]]) -> Row:
    our_sum, their_sum = map(sum, zip(*seconds.values()))
    ratios = [(ours / theirs, stream.removesuffix(".bit")) for stream, (ours, theirs) in seconds.items()
              if max(ours, theirs) >= SHORTEST_SECONDS]
    return [threads, our_sum, their_sum, our_sum / their_sum, *(max(ratios) if ratios else (None, None))]


def measure(bench: Workbench, *, every: int = 4, repetitions: int = 1) -> Iterator[Table]:
    """The same ratio, summed over the conformance streams that both decode correctly."""
    folder = bench.shared / "conformance"
    listed = [line.split()[1] for line in (folder / "md5.txt").read_text().splitlines()]
    chosen = listed[::every]
    if wrong := wrongly_decoded(bench, "custom", chosen):
        raise BenchmarkError(f"-c:v custom does not reproduce {', '.join(wrong)}")
    streams = sorted(set(chosen) - set(wrongly_decoded(bench, "vvc", chosen)))
    if not streams:
        raise BenchmarkError(f"-c:v vvc reproduces none of {', '.join(chosen)}")

    rows = [row_of(threads, {stream: wall_seconds(bench, folder / stream, threads, repetitions) for stream in streams})
            for threads in THREADS]
    sample = f"all {len(listed)}" if every == 1 else f"a sample of {len(chosen)}, one in {every} of the {len(listed)}"
    caption = (f"The {len(streams)} conformance streams that both decode correctly, out of {sample}; wall time, "
               f"{least_of_runs(repetitions)}. The worst ratio is among those that take {SHORTEST_SECONDS} s or more.")
    yield Table("conformance", caption, COLUMNS, rows)
