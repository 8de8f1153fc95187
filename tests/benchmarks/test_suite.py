"""The benchmark suite without its measuring: reading other programs' output, storing figures, and the report."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "benchmarks"))

from suite import material, rd, report, results, timing  # noqa: E402
from suite.parts import compression, conformance  # noqa: E402
from suite.table import Row, Table, Unit  # noqa: E402
from suite.workbench import BenchmarkError, Command  # noqa: E402

RD_OUTPUT = """BD-rate against x265:medium; CPU time as a multiple of x265:medium; * measured in this run
encoder                               time   PSNR %   SSIM %
* custom:fast                         0.50    -11.0    -12.0
  svt:8                               0.75     22.0      nan
* x265:medium                         1.00      0.0      0.0
* custom:medium:-custom-params cross-component-alf=0   12.25    -33.0    -34.0
"""


def section(name: str, *rows: Row, processor: str = "Abacus") -> results.Section:
    columns = {"Case": Unit.KEY, "Time": Unit.RATIO, "Size": Unit.PERCENT}
    return results.Section(processor, Table(name, "Made up.", columns, list(rows)))


def python_with_matplotlib() -> str | None:
    probe = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('matplotlib'))"
    return next((python for python in (sys.executable, "/usr/bin/python3")
                 if Path(python).exists() and subprocess.run([python, "-c", probe], check=False).returncode == 0), None)


class ParsingTest(unittest.TestCase):
    def test_rd_lines_with_long_names_and_missing_figures(self) -> None:
        self.assertEqual(rd.parse(RD_OUTPUT), {
            "custom:fast": rd.Standing(True, 0.5, -11.0, -12.0),
            "svt:8": rd.Standing(False, 0.75, 22.0, None),
            "x265:medium": rd.Standing(True, 1.0, 0.0, 0.0),
            "custom:medium:-custom-params cross-component-alf=0": rd.Standing(True, 12.25, -33.0, -34.0)})

    def test_stored_peers_are_marked(self) -> None:
        self.assertEqual(compression.row_of("svt:8", rd.parse(RD_OUTPUT)["svt:8"]),
                         ["SVT-AV1", "8", 0.75, 22.0, None, "stored"])

    def test_conformance_failures(self) -> None:
        output = "AB.bit: exit 0, wrong digest\nC.bit: timed out\n1 passed, 2 failed\n"
        self.assertEqual(conformance.failures_in(output, ["AB.bit", "B.bit", "C.bit"]), ["AB.bit", "C.bit"])
        with self.assertRaisesRegex(BenchmarkError, "did not finish"):
            conformance.failures_in("Traceback", ["B.bit"])

    def test_short_streams_count_in_the_sum_but_are_never_the_worst(self) -> None:
        seconds = {"short.bit": (0.25, 0.125), "good.bit": (1.0, 3.875), "bad.bit": (0.75, 1.0)}
        self.assertEqual(conformance.row_of(2, seconds), [2, 2.0, 5.0, 0.4, 0.75, "bad"])


class FolderTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.file = self.folder / "results.json"

    def run_suite(self, *words: str, python: str = sys.executable) -> subprocess.CompletedProcess[str]:
        return subprocess.run([python, "-m", "suite", "--results", self.file, "--docs", self.folder, *words],
                              env=os.environ | {"PYTHONPATH": str(ROOT / "benchmarks")}, capture_output=True, text=True,
                              check=False)


class RunningTest(FolderTest):
    @unittest.skipUnless(shutil.which("time"), "GNU time is not installed")
    def test_commands_take_turns_and_each_has_its_own_memory(self) -> None:
        log = self.folder / "log"
        commands: list[Command] = [[sys.executable, "-c", f"b'x' * ({size} << 20); open('{log}', 'a').write('{size} ')"]
                                   for size in (64, 1)]
        large, small = timing.race(commands, 2)
        self.assertEqual(log.read_text(), "64 1 64 1 ")
        self.assertAlmostEqual(large.peak_mebibytes - small.peak_mebibytes, 63, delta=8)

    def test_different_output_is_an_error(self) -> None:
        files = [self.folder / name for name in "abc"]
        for file, content in zip(files, ("same", "same", "else")):
            file.write_text(content)
        material.require_equal(files[:2], "case")
        with self.assertRaisesRegex(BenchmarkError, "case: c differs from a"):
            material.require_equal(files, "case")

    def test_mistakes_on_the_command_line_are_named(self) -> None:
        for words, message in ((["speed"], "speed is no part"), (["threads", "--every", "2"], "--every does not apply"),
                               (["threads", "--frames", "0"], "--frames: invalid count")):
            done = self.run_suite(*words)
            self.assertEqual(done.returncode, 2)
            self.assertIn(message, done.stderr)


class ResultsTest(FolderTest):
    def test_a_table_replaces_only_its_own_section(self) -> None:
        other, new = section("other", ["a", 1.0, None], processor="Slide rule"), section("own", ["c", 3.0, 3.0])
        for stored in (other, section("own", ["b", 2.0, 2.0]), new):
            results.store(self.file, stored)
        self.assertEqual(results.load(self.file), {"other": other, "own": new})

    def test_an_update_keeps_the_other_rows_of_the_same_processor(self) -> None:
        results.store(self.file, section("own", ["a", 1.0, 1.0], ["b", 2.0, 2.0]))
        results.store(self.file, section("own", ["c", 3.0, 3.0], ["a", 4.0, 4.0]), keep_other_rows=True)
        with self.assertRaisesRegex(BenchmarkError, "measured otherwise"):
            results.store(self.file, section("own", ["a", 5.0, 5.0], processor="Slide rule"), keep_other_rows=True)
        self.assertEqual(results.load(self.file)["own"].table.rows, [["a", 4.0, 4.0], ["b", 2.0, 2.0], ["c", 3.0, 3.0]])

    def test_a_damaged_file_is_not_overwritten(self) -> None:
        self.file.write_text('{"own": ')
        with self.assertRaisesRegex(BenchmarkError, "no file of results"):
            results.store(self.file, section("own"))
        self.assertEqual(self.file.read_text(), '{"own": ')


class ReportTest(FolderTest):
    def test_only_the_text_between_markers_changes(self) -> None:
        page = self.folder / "page.md"
        page.write_text("Before\n<!-- benchmark own -->\nold\n<!-- end -->\nBetween\n"
                        "<!-- benchmark absent -->\nold\n<!-- end -->\nAfter\n")
        results.store(self.file, section("own", ["a", 0.5, 1.26], ["b", 12.0, None]))
        for _ in range(2):
            self.assertEqual(self.run_suite("report").returncode, 0)
            self.assertEqual(page.read_text(),
                             "Before\n<!-- benchmark own -->\n\n| Case | Time | Size |\n|---|--:|--:|\n"
                             "| a | 0.50 x | +1.3 % |\n| b | 12.00 x |  |\n\nMade up. Processor: Abacus.\n\n"
                             "<!-- end -->\nBetween\n"
                             "<!-- benchmark absent -->\n\nNot measured.\n\n<!-- end -->\nAfter\n")

    def test_a_table_without_markers_is_an_error(self) -> None:
        with self.assertRaisesRegex(BenchmarkError, "benchmark own"):
            report.write({"own": section("own")}, self.folder)

    def test_the_docs_show_the_stored_figures(self) -> None:
        sections = results.load(ROOT / "benchmarks/results.json")
        shown = {found[2]: found[0] for page in (ROOT / "docs").glob("*.md")
                 for found in report.MARKED.finditer(page.read_text())}
        for name in sections.keys() | shown.keys() - {report.CHART_MARKER}:
            expected = report.markdown_of(sections[name]) if name in sections else "Not measured."
            self.assertIn(expected, shown.get(name, ""), "run scripts/benchmark report")

    def test_the_chart_names_every_encoder_and_is_reproducible(self) -> None:
        python = python_with_matplotlib()
        if not python:
            self.skipTest("Matplotlib is not installed")
        page = self.folder / "page.md"
        page.write_text("<!-- benchmark chart -->\n<!-- end -->\n<!-- benchmark compression-camera -->\n<!-- end -->\n")
        rows = [compression.row_of(*item) for item in rd.parse(RD_OUTPUT).items()][:3]
        results.store(self.file, results.Section("Abacus", Table(report.CHART_TABLE, "", compression.COLUMNS, rows)))
        charts = []
        for _ in range(2):
            done = self.run_suite("report", python=python)
            self.assertEqual(done.returncode, 0, done.stderr)
            charts.append((self.folder / "performance.svg").read_text())
        self.assertEqual(charts[0], charts[1])
        self.assertLessEqual({"Quintet", "fast", "SVT-AV1", "8", "x265", "medium"},
                             set(ElementTree.fromstring(charts[0]).itertext()))
        self.assertIn("](performance.svg)", page.read_text())
