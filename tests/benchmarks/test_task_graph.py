"""The encoder's record of its jobs, and the replay of it on other numbers of cores."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

REPLAY = Path(__file__).resolve().parents[2] / "benchmarks/task_graph.py"


def start(job: int, priority: int = 0) -> str:
    return f"0 0 start {job} {priority}\n{job} 0 job 0 0\n"


class TaskGraphTest(unittest.TestCase):
    def setUp(self) -> None:
        self.file = Path(self.enterContext(tempfile.TemporaryDirectory()), "graph")

    def replay(self, *cores: int) -> subprocess.CompletedProcess[str]:
        return subprocess.run([REPLAY, self.file, *map(str, cores)], capture_output=True, text=True, check=False)

    def speed_ups(self, graph: str, *cores: int) -> list[float]:
        self.file.write_text(graph)
        return [float(line.split()[1]) for line in self.replay(*cores).stdout.splitlines()]

    def encode(self, graph: Path) -> subprocess.CompletedProcess[bytes]:
        clip = b"YUV4MPEG2 W160 H136 F25:1 Cmono\n" + (b"FRAME\n" + bytes(range(160)) * 136) * 9
        return subprocess.run([os.environ["QUINTET_COMMAND"], "encode", "-", "-", "preset=faster", "threads=3",
                               f"task-graph={graph}"], input=clip, capture_output=True, check=False)

    def test_independent_jobs_fill_the_cores(self) -> None:
        graph = "".join(f"{start(job)}{job} 100 work 0 0\n" for job in range(1, 5))
        self.assertEqual(self.speed_ups(graph, 1, 2, 3, 4, 9), [1, 2, 2, 4, 4])

    def test_a_job_waits_for_its_input(self) -> None:
        graph = f"{start(1)}{start(2)}1 100 advance 7 1\n1 100 work 0 0\n2 0 wait 7 1\n2 200 work 0 0\n"
        self.assertEqual(self.speed_ups(graph, 2), [1.33])

    def test_a_semaphore_limits_the_jobs_at_work(self) -> None:
        graph = "".join(f"{start(job)}{job} 0 acquire 9 2\n{job} 100 release 9 0\n" for job in range(1, 7))
        self.assertEqual(self.speed_ups(graph, 6), [2])

    def test_a_cut_or_foreign_file_is_an_error(self) -> None:
        for graph, cause in ((f"{start(1)}1 5 wait 7 1\n", "cut short"), ("hello\n", "line 1"), ("", "empty")):
            self.file.write_text(graph)
            self.assertIn(cause, self.replay(2).stderr)

    def test_a_real_record_has_every_picture_and_replays_to_its_end(self) -> None:
        self.assertEqual(self.encode(self.file).returncode, 0)
        self.assertEqual(self.file.read_text().count(" code_picture "), 9)
        self.assertRegex(self.replay(4).stdout, r"^4 \d")

    def test_a_record_that_cannot_be_written_is_an_error(self) -> None:
        for graph in (self.file / "missing", Path("/dev/full")):
            done = self.encode(graph)
            self.assertEqual(done.returncode, 1)
            self.assertIn(b"cannot write the task graph", done.stderr)
