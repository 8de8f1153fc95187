#!/usr/bin/env python3
"""Replays the jobs that the encoder option `task-graph` recorded on a number of cores, and prints the speed-up.

The replay schedules as the worker pool does: a free core takes the ready job of the lowest priority value, and keeps
it until it ends or has to wait. Caches and memory bandwidth are not modelled, so the result is what the graph allows.
"""

import argparse
import heapq
import itertools
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

OWNER = 0
# The counter of a wait for something that no job provided.
NO_COUNTER = 0


class Step(NamedTuple):
    """Some work, and then an event."""

    nanoseconds: int
    event: str
    subject: int
    value: int


Graph = dict[int, list[Step]]


def read_graph(path: Path) -> Graph:
    graph: Graph = defaultdict(list)
    with path.open() as lines:
        for number, line in enumerate(lines, 1):
            try:
                actor, nanoseconds, event, subject, value = line.split()
                graph[int(actor)].append(Step(int(nanoseconds), event, int(subject), int(value)))
            except ValueError:
                raise ValueError(f"line {number} is not part of a task graph") from None
    if OWNER not in graph:
        raise ValueError("it is empty")
    return graph


def total_work(graph: Graph) -> int:
    return sum(step.nanoseconds for steps in graph.values() for step in steps)


@dataclass
class Actor:
    name: str
    steps: Iterator[Step]
    priority: int = 0
    is_owner: bool = False


@dataclass
class Count:
    value: int = 0
    waiters: list[tuple[int, Actor]] = field(default_factory=list)


@dataclass
class Semaphore:
    held: int = 0
    waiters: list[tuple[int, int, Actor]] = field(default_factory=list)


class Replay:
    def __init__(self, graph: Graph, cores: int) -> None:
        self.graph = graph
        self.cores = cores
        self.now = 0
        self.order = itertools.count()
        self.ready: list[tuple[int, int, Actor]] = []
        self.running: list[tuple[int, int, Actor, Step]] = []
        self.counts: dict[int, Count] = defaultdict(Count)
        self.semaphores: dict[int, Semaphore] = defaultdict(Semaphore)
        self.idle_beside: dict[str, float] = defaultdict(float)

    def run(self) -> int:
        """Returns the time at which the last job ends."""
        self.wake(Actor("owner", iter(self.graph[OWNER]), is_owner=True))
        while self.running:
            self.pass_time(self.running[0][0])
            _, _, actor, step = heapq.heappop(self.running)
            if self.act(actor, step):
                self.take_step(actor)
            while self.ready and len(self.running) < self.cores:
                self.take_step(heapq.heappop(self.ready)[2])
        if any(count.waiters for count in self.counts.values()):
            raise ValueError("a job waits for ever, so the recording is cut short")
        return self.now

    def pass_time(self, until: int) -> None:
        """Blames idle cores on the jobs that run meanwhile."""
        if (idle := self.cores - len(self.running)) > 0:
            for _, _, actor, _ in self.running:
                self.idle_beside[actor.name] += (until - self.now) * idle / len(self.running)
        self.now = until

    def take_step(self, actor: Actor) -> None:
        if step := next(actor.steps, None):
            heapq.heappush(self.running, (self.now + step.nanoseconds, next(self.order), actor, step))

    def wake(self, actor: Actor) -> None:
        """The owner has a thread of its own, so it does not queue; but it keeps a core from the next job."""
        if actor.is_owner:
            self.take_step(actor)
        else:
            heapq.heappush(self.ready, (actor.priority, next(self.order), actor))

    def act(self, actor: Actor, step: Step) -> bool:
        """Returns whether the actor goes on."""
        if step.event == "start":
            steps = self.graph[step.subject]
            self.wake(Actor(steps[0].event if steps else "", iter(steps), step.value))
        elif step.event == "advance":
            self.raise_count(self.counts[step.subject], step.value)
        elif step.event == "increment":
            self.raise_count(self.counts[step.subject], self.counts[step.subject].value + 1)
        elif step.event == "wait" and step.subject != NO_COUNTER and self.counts[step.subject].value < step.value:
            self.counts[step.subject].waiters.append((step.value, actor))
            return False
        elif step.event == "acquire":
            return self.acquire(self.semaphores[step.subject], step.value, actor)
        elif step.event == "release":
            self.release(self.semaphores[step.subject])
        return True

    def acquire(self, semaphore: Semaphore, permits: int, actor: Actor) -> bool:
        if semaphore.held == permits:
            heapq.heappush(semaphore.waiters, (actor.priority, next(self.order), actor))
            return False
        semaphore.held += 1
        return True

    def release(self, semaphore: Semaphore) -> None:
        if semaphore.waiters:
            self.wake(heapq.heappop(semaphore.waiters)[2])
        else:
            semaphore.held -= 1

    def raise_count(self, count: Count, value: int) -> None:
        count.value = max(count.value, value)
        waiters, count.waiters = count.waiters, []
        for awaited, actor in waiters:
            if awaited <= count.value:
                self.wake(actor)
            else:
                count.waiters.append((awaited, actor))


def report(graph: Graph, cores: int, explain: bool) -> None:
    replay = Replay(graph, cores)
    duration = replay.run()
    print(cores, f"{total_work(graph) / duration:.2f}")
    if explain:
        for name, idle in sorted(replay.idle_beside.items(), key=lambda entry: -entry[1]):
            print(f"  {idle / duration:5.2f} cores idle beside {name}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("cores", type=int, nargs="+")
    parser.add_argument("--explain", action="store_true", help="say which jobs ran while cores were idle")
    arguments = parser.parse_args()
    if min(arguments.cores) < 1:
        parser.error("the number of cores must be at least 1")
    try:
        graph = read_graph(arguments.file)
        for cores in arguments.cores:
            report(graph, cores, arguments.explain)
    except (OSError, ValueError) as error:
        sys.exit(f"error: {arguments.file}: {error}")


if __name__ == "__main__":
    main()
