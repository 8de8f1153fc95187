"""Runs the sample programs, and so the C API of the shared library."""

import math
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path


def moving_ramps(width: int, height: int, frames: int) -> bytes:
    """Raw 4:2:0 video with a little noise."""
    noise = random.Random(width * height)
    planes = [(width, height), (width // 2, height // 2), (width // 2, height // 2)]
    return bytes(abs((3 * (x + frame) + 2 * y) % 400 - 200) + noise.randrange(8)
                 for frame in range(frames) for columns, rows in planes for y in range(rows) for x in range(columns))


def psnr(a: bytes, b: bytes) -> float:
    return 10 * math.log10(255**2 * len(a) / max(sum((x - y) ** 2 for x, y in zip(a, b, strict=True)), 1))


class SamplesTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def run_sample(self, name: str, *arguments: object, status: int = 0) -> str:
        done = subprocess.run([os.environ[f"QUINTET_{name.upper()}"], *map(str, arguments)], cwd=self.folder,
                              capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stderr

    def round_trip(self, video: bytes, width: int, height: int, options: str) -> bytes:
        (self.folder / "in.yuv").write_bytes(video)
        self.run_sample("encode", "in.yuv", width, height, "out.266", options)
        self.run_sample("decode", "out.266", "out.yuv")
        return (self.folder / "out.yuv").read_bytes()

    def test_video_comes_back_much_smaller_and_alike(self) -> None:
        video = moving_ramps(96, 64, 10)
        self.assertGreater(psnr(self.round_trip(video, 96, 64, "crf=22"), video), 33)
        self.assertLess((self.folder / "out.266").stat().st_size, len(video) / 10)

    def test_sizes_from_tiny_to_beyond_one_ctu(self) -> None:
        for width, height in ((2, 2), (4, 10), (14, 6), (18, 34), (64, 30), (62, 66), (130, 2), (2, 130), (134, 130)):
            with self.subTest(f"{width}x{height}"):
                video = moving_ramps(width, height, 3)
                self.assertGreater(psnr(self.round_trip(video, width, height, "qp=20"), video), 33)

    def test_lossless(self) -> None:
        video = moving_ramps(40, 24, 3)
        self.assertEqual(self.round_trip(video, 40, 24, "lossless"), video)

    def test_a_bad_option_is_named(self) -> None:
        (self.folder / "in.yuv").touch()
        self.assertIn("preset", self.run_sample("encode", "in.yuv", 16, 16, "out.266", "preset=none", status=1))

    def test_a_truncated_stream_is_an_error(self) -> None:
        self.round_trip(moving_ramps(64, 64, 1), 64, 64, "qp=10")
        stream = self.folder / "out.266"
        stream.write_bytes(stream.read_bytes()[:-100])
        self.assertNotEqual(self.run_sample("decode", "out.266", "out.yuv", status=1), "")
