"""What the tests of the package and of the subproject share: a folder outside the checkout, and footage in it."""

import os
import shlex
import shutil
import subprocess
import sys
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/ffmpeg"))
from programs import SHARED, TIMEOUT, FFmpegTest  # noqa: E402

FOOTAGE = SHARED / "footage/bedroom.mp4" if SHARED else ROOT / "samples/clip.mp4"
WIDTH, HEIGHT, PICTURES = 256, 144, 9
CUT = f"-an -frames:v {PICTURES} -vf scale={WIDTH}:{HEIGHT},format=yuv420p -fps_mode passthrough"


def needs_programs(*names: str) -> Callable[[Any], Any]:
    missing = [name for name in names if not shutil.which(name)]
    return unittest.skipIf(missing, f"needs {', '.join(missing)}")


class AdopterTest(FFmpegTest):
    def setUp(self) -> None:
        super().setUp()
        for sample in ("encode.c", "decode.c"):
            shutil.copy(ROOT / "samples" / sample, self.folder)
        self.ffmpeg(f"-i {shlex.quote(str(FOOTAGE))} {CUT} source.y4m")
        self.ffmpeg("-i source.y4m source.yuv")
        # Meson leads tests to the library of the checkout, which an adopter does not have.
        self.environment = {name: value for name, value in os.environ.items() if name != "LD_LIBRARY_PATH"}
        # Python sets this where there is no locale, and ccache would take it for a different build.
        if self.environment.get("LC_CTYPE") == "C.UTF-8":
            del self.environment["LC_CTYPE"]

    def run_command(self, *command: object, succeed: bool = True) -> str:
        """Returns the standard output, or the errors of a command that is meant to fail."""
        done = subprocess.run([*map(str, command)], cwd=self.folder, env=self.environment, stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, timeout=6 * TIMEOUT, check=False)
        self.assertEqual(done.returncode == 0, succeed, f"{command}:\n{done.stdout[-3000:]}{done.stderr[-3000:]}")
        return done.stdout if succeed else done.stderr

    def assert_is_the_footage(self, name: str) -> None:
        qualities = self.psnr("-i source.y4m", name)
        self.assertEqual(len(qualities), PICTURES)
        self.assertGreater(min(qualities), 33)
        self.assertLess((self.folder / name).stat().st_size, (self.folder / "source.yuv").stat().st_size / 10)

    def assert_samples_work(self, folder: Path) -> None:
        self.run_command(folder / "encode", "source.yuv", WIDTH, HEIGHT, "sample.266", "preset=veryfast:qp=24")
        self.assert_is_the_footage("sample.266")
        self.run_command(folder / "decode", "sample.266", "decoded.yuv")
        self.assertEqual(self.digests(f"-s {WIDTH}x{HEIGHT} -i decoded.yuv"),
                         self.digests("-threads 1 -c:v vvc -i sample.266"))

    def loads_the_shared_library(self, program: Path) -> bool:
        return "[libquintet.so.0]" in self.run_command("readelf", "--dynamic", program)
