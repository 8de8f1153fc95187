"""The speed-up that the encoder's task graph allows on more cores than the machine has."""

from collections.abc import Iterator

from .. import material
from ..table import Row, Table, Unit
from ..workbench import ROOT, Workbench, run

COLUMNS = {"Preset": Unit.KEY, "Cores": Unit.KEY, "Speed-up, computed": Unit.RATIO}


def measure(bench: Workbench, *, presets: tuple[str, ...] = ("medium",), cores: tuple[int, ...] = (8, 16, 64),
            frames: int = 257) -> Iterator[Table]:
    """The speed-up that the recorded task graph of a 1080p encode allows."""
    clip = material.clip(bench, material.FULL_HD, frames)
    rows: list[Row] = []
    for preset in presets:
        # The number of threads decides how many pictures overlap, so each has a graph of its own.
        graphs = {count: bench.folder / f"task-graph-{preset}-{count}" for count in cores}
        for count, graph in graphs.items():
            run([*bench.encode(clip, graph.with_suffix(".266"), preset, count), f"task-graph={graph}"])
            _, speed_up = run([ROOT / "benchmarks/task_graph.py", graph, str(count)]).stdout.split()
            rows.append([preset, count, float(speed_up)])
        material.require_equal([graph.with_suffix(".266") for graph in graphs.values()], preset)
    yield Table("task-graph", f"{frames} pictures of 1080p, recorded with a thread for each core.", COLUMNS, rows)
