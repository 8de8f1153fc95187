"""The time and memory that commands take."""

import resource
import time
from dataclasses import dataclass

from .workbench import Command, run


@dataclass(frozen=True)
class Cost:
    wall_seconds: float
    cpu_seconds: float
    peak_mebibytes: float


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cost_of(command: Command) -> Cost:
    wall_start, cpu_start = time.perf_counter(), children_cpu_seconds()
    # A child's peak memory starts at that of its parent, and GNU time is a far smaller parent than Python.
    kibibytes = run(["time", "--format=\\n%M", *command]).stderr.split()[-1]
    return Cost(time.perf_counter() - wall_start, children_cpu_seconds() - cpu_start, int(kibibytes) / 1024)


def least_of(costs: tuple[Cost, ...]) -> Cost:
    return Cost(min(cost.wall_seconds for cost in costs), min(cost.cpu_seconds for cost in costs),
                min(cost.peak_mebibytes for cost in costs))


def race(commands: list[Command], repetitions: int) -> list[Cost]:
    """The least cost of each command. They take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [[cost_of(command) for command in commands] for _ in range(repetitions)]
    return [least_of(costs) for costs in zip(*rounds)]


def least_of_runs(repetitions: int) -> str:
    """How `race` measured, for a table's caption."""
    return "one run" if repetitions == 1 else f"the least of {repetitions} runs"
