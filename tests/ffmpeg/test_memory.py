"""Peak memory."""

import os
import resource
import shlex
import subprocess
import unittest

from programs import PROGRAMS, THOROUGH, TIMEOUT, FFmpegTest, pattern


class MemoryTest(FFmpegTest):
    def peak_mebibytes(self, arguments: str) -> float:
        command = [str(PROGRAMS / "ffmpeg"), "-v", "error", "-y", *shlex.split(arguments)]
        # Meson has malloc fill all that it gives out, which would make the unused part of each slab resident.
        environment = {name: value for name, value in os.environ.items() if name != "MALLOC_PERTURB_"}
        with subprocess.Popen(command, cwd=self.folder, env=environment, stdin=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        self.assertEqual(status, 0)
        return float(usage.ru_maxrss / 1024)

    def encoding_peak(self, frames: int, size: str, options: str = "-preset ultrafast") -> float:
        return self.peak_mebibytes(f"{pattern(frames, size)} -c:v {self.codec} -threads 2 {options} out.mp4")

    def decoding_peak(self) -> float:
        return self.peak_mebibytes("-threads 2 -i out.mp4 -f null -")

    def test_it_is_flat_over_the_length_and_adjustable(self) -> None:
        short = self.encoding_peak(200, "320x240"), self.decoding_peak()
        long = self.encoding_peak(600, "320x240"), self.decoding_peak()
        self.assertLess(long[0], 1.15 * short[0])
        self.assertLess(long[1], 1.15 * short[1])
        self.assertLess(self.encoding_peak(200, "320x240", "-preset ultrafast -lookahead 4 -bf 3"), 0.9 * short[0])

    def test_running_out_is_an_error(self) -> None:
        # The limit leaves room for FFmpeg's own frames, but not for a lookahead full of them.
        source = "-f lavfi -i color=gray:size=4096x4096:duration=4"
        done = subprocess.run([PROGRAMS / "ffmpeg", *f"-v error -filter_threads 1 {source} -c:v {self.codec} -threads 1"
                               " -preset ultrafast -lookahead 64 -f null -".split()],
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (300 << 20, 300 << 20)),
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=TIMEOUT, check=False)
        self.assertGreater(done.returncode, 0, done.stderr)
        self.assertRegex(done.stderr, rf"\[{self.codec} @.*memory")

    @unittest.skipUnless(THOROUGH, "set QUINTET_THOROUGH=1")
    def test_1080p(self) -> None:
        self.assertLess(self.encoding_peak(160, "1920x1080", "-preset medium"), 1024)
        self.assertLess(self.decoding_peak(), 250)
