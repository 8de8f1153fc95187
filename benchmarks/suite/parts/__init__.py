"""A part is a function that yields tables. Its keyword arguments are the options that narrow it."""

import inspect
from collections.abc import Callable, Iterator

from ..table import Table
from . import compression, conformance, decoding, levels, scaling, task_graph, threads, tools

Part = Callable[..., Iterator[Table]]

PARTS: dict[str, Part] = {
    "compression": compression.measure,
    "decoding": decoding.measure,
    "conformance": conformance.measure,
    "threads": threads.measure,
    "task-graph": task_graph.measure,
    "levels": levels.measure,
    "scaling": scaling.measure,
    "tools": tools.measure,
}
DEFAULT_PARTS = [name for name in PARTS if name != "tools"]


def narrowing_of(part: Part) -> dict[str, object]:
    """The options that a part takes, with their defaults."""
    return inspect.getfullargspec(part).kwonlydefaults or {}
