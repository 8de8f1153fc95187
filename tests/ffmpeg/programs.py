"""Runs the FFmpeg programs for the tests, and reads what they print."""

import json
import os
import re
import shlex
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ.get("QUINTET_FFMPEG_BIN", ROOT / "build/ffmpeg/bin")).resolve()
SHARED = Path(os.environ["QUINTET_SHARED"]).resolve() if os.environ.get("QUINTET_SHARED") else None
# The full forms of the tests on footage take many minutes.
THOROUGH = os.environ.get("QUINTET_THOROUGH") == "1"
TIMEOUT = 3600 if THOROUGH else 600

needs_shared = unittest.skipUnless(SHARED, "set QUINTET_SHARED to a folder that holds conformance/ and footage/")

Record = dict[str, Any]


def shared(relative: str) -> str:
    """A path under QUINTET_SHARED, quoted for a command line."""
    assert SHARED
    return shlex.quote(str(SHARED / relative))


def pattern(frames: int, size: str = "128x96", filters: str = "null") -> str:
    """Input arguments for a moving test picture, 25 a second. Faint noise keeps it from being screen content."""
    return f'-f lavfi -i "testsrc2=size={size}:rate=25,trim=end_frame={frames},noise=alls=3,{filters}"'


def scenes(*lengths: int, size: str = "128x96") -> str:
    """Input arguments for up to three unlike scenes, cut together."""
    sources = ["testsrc2", "mandelbrot", "smptehdbars"]
    parts = [f"{source}=size={size}:rate=25,trim=end_frame={length},format=yuv420p,setsar=1[s{i}];"
             for i, (source, length) in enumerate(zip(sources, lengths))]
    labels = "".join(f"[s{i}]" for i in range(len(parts)))
    return f'-f lavfi -i "{"".join(parts)}{labels}concat=n={len(parts)}"'


@dataclass(frozen=True)
class Frame:
    milliseconds: int
    digest: str


@unittest.skipUnless((PROGRAMS / "ffmpeg").exists(), "FFmpeg is not built; scripts/build builds it")
class FFmpegTest(unittest.TestCase):
    """Each test runs its commands in a folder of its own."""

    codec = "custom"
    raw_suffix = "266"
    # Every decoder of the format; `vvc` is FFmpeg's own.
    decoders: tuple[str, ...] = ("custom", "vvc")

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def run_program(self, program: str, arguments: str,
                    succeed: bool | None = True) -> subprocess.CompletedProcess[str]:
        command = [str(PROGRAMS / program), *shlex.split(arguments)]
        done = subprocess.run(command, cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                              errors="replace", timeout=TIMEOUT, check=False)
        report = f"{shlex.join(command)} ended with {done.returncode}:\n{done.stderr[-3000:]}"
        self.assertGreaterEqual(done.returncode, 0, report)
        if succeed is not None:
            self.assertEqual(done.returncode == 0, succeed, report)
        return done

    def ffmpeg(self, arguments: str, succeed: bool | None = True) -> str:
        """Returns the log."""
        return self.run_program("ffmpeg", f"-hide_banner -y {arguments}", succeed).stderr

    def encode(self, source: str, options: str = "", output: str = "out.mp4", succeed: bool = True) -> str:
        """Encodes with a fast preset, unless the options name another. Returns the log."""
        preset = "" if "-preset" in options else "-preset veryfast"
        return self.ffmpeg(f"{source} -c:v {self.codec} {preset} {options} {output}", succeed)

    def frames(self, source: str, options: str = "", clean: bool = True) -> list[Frame]:
        """The decoded pictures; if `clean`, decoding must log no error."""
        done = self.run_program("ffmpeg", f"-v error {source} -map 0:v:0 {options} -fps_mode passthrough -noautoscale"
                                          " -enc_time_base 1/1000 -f framemd5 -", clean or None)
        if clean:
            self.assertEqual(done.stderr, "")
        rows = [line.split(",") for line in done.stdout.splitlines() if not line.startswith("#")]
        return [Frame(int(row[2]), row[5].strip()) for row in rows]

    def digests(self, source: str, options: str = "", clean: bool = True) -> list[str]:
        return [frame.digest for frame in self.frames(source, options, clean)]

    def decode_with_all(self, name: str = "out.mp4") -> list[str]:
        """Checks that the decoders agree, with each other and with any hashes in the stream. Returns the digests."""
        ours = self.digests(f"-err_detect crccheck+explode -c:v {self.codec} -i {name}")
        for decoder in self.decoders[1:]:
            # On several threads, FFmpeg's decoder has a race in pictures that are only one CTU wide.
            self.assertEqual(self.digests(f"-threads 1 -c:v {decoder} -i {name}"), ours, f"{decoder} differs on {name}")
        return ours

    def round_trip(self, source: str, options: str = "", output: str = "out.mp4") -> list[str]:
        """Checks that all decoders give the encoder's reconstruction, whose hashes are in the stream."""
        self.encode(source, f"-custom-params hash=md5 {options}", output)
        return self.decode_with_all(output)

    def probe(self, section: str, name: str, options: str = "") -> list[Record]:
        """The streams, packets or frames of a file's video, as ffprobe reports them."""
        done = self.run_program("ffprobe", f"-v error -select_streams v:0 {options} -show_{section} -of json {name}")
        records: list[Record] = json.loads(done.stdout)[section]
        return records

    def stream(self, name: str = "out.mp4") -> Record:
        return self.probe("streams", name)[0]

    def packets(self, name: str = "out.mp4") -> list[Record]:
        return self.probe("packets", name)

    def key_frames(self, name: str = "out.mp4") -> list[int]:
        """The places of key packets in display order."""
        shown = sorted(self.packets(name), key=lambda packet: int(packet["pts"]))
        return [index for index, packet in enumerate(shown) if "K" in packet["flags"]]

    def video_bytes(self, name: str = "out.mp4") -> int:
        return sum(int(packet["size"]) for packet in self.packets(name))

    def psnr(self, source: str, name: str = "out.mp4", filters: str = "null") -> list[float]:
        """Of each picture's luma."""
        prepare = f"settb=1/25,setpts=N,{filters}"
        self.ffmpeg(f'-i {name} {source} -lavfi "[0:v]{prepare}[a];[1:v]{prepare}[b];[a][b]psnr=stats_file=psnr.txt"'
                    " -f null -")
        return [float(value) for value in re.findall(r"psnr_y:(\S+)", (self.folder / "psnr.txt").read_text())]

    def assert_timestamps_are_orderly(self, packets: list[Record]) -> None:
        stamped = [packet for packet in packets if "dts" in packet]
        for before, after in zip(stamped, stamped[1:]):
            self.assertLess(before["dts"], after["dts"])
        for packet in stamped:
            self.assertLessEqual(packet["dts"], packet["pts"])


def least_buffer_fullness(packets: list[Record], rate: int, size: int) -> float:
    """In bits, of a decoder's buffer that starts nine tenths full and fills at the given rate."""
    fullness = least = 0.9 * size
    clock = float(packets[0]["dts_time"])
    for packet in packets:
        elapsed = float(packet["dts_time"]) - clock
        clock += elapsed
        fullness = min(fullness + elapsed * rate, size) - 8 * int(packet["size"])
        least = min(least, fullness)
    return least
