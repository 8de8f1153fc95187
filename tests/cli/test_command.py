"""The quintet command, and the option reference that is made with it."""

import hashlib
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

COMMAND = os.environ["QUINTET_COMMAND"]
ROOT = Path(__file__).resolve().parents[2]
FAST = ("--preset", "ultrafast", "--threads=1")


def run(*arguments: str, data: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    return subprocess.run([COMMAND, *arguments], input=data, capture_output=True, check=False)


def y4m(colour: str = "420mpeg2", samples: int = 24 * 16 * 3 // 2, pictures: int = 5) -> bytes:
    noise = random.Random(1)
    width, top = (2, 1023) if colour.endswith("10") else (1, 255)
    stream = f"YUV4MPEG2 W24 H16 C{colour} F30000:1001 Ip A4:3\n".encode()
    for _ in range(pictures):
        stream += b"FRAME\n" + b"".join(noise.randint(0, top).to_bytes(width, "little") for _ in range(samples))
    return stream


class CommandTest(unittest.TestCase):
    def assert_fails(self, result: subprocess.CompletedProcess[bytes], words: str) -> None:
        self.assertIn(result.returncode, (1, 2))
        self.assertIn(words, result.stderr.decode())

    def test_lossless_pipes_return_the_source(self) -> None:
        for colour, samples in ("420mpeg2", 576), ("420jpeg", 576), ("422p10", 768), ("444", 1152), ("mono", 384):
            source = y4m(colour, samples)
            stream = run("encode", "-", "-", *FAST, "lossless=1", "keyint=3", "hash=md5", data=source).stdout
            self.assertEqual(run("decode", "-", "-", "--check-hash", "1", data=stream).stdout, source, colour)

    def test_files_and_the_closing_line(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            source, stream = Path(folder, "a=b.y4m"), Path(folder, "out.266")
            source.write_bytes(y4m())
            result = run("encode", str(source), str(stream), *FAST, "--frames", "4", "--quiet")
            self.assertRegex(result.stderr.decode(), rf"^4 pictures, {stream.stat().st_size} bytes, .* PSNR Y \d+")
            self.assertEqual(run("decode", str(stream), "-").stdout.count(b"FRAME\n"), 4)
            self.assert_fails(run("encode", str(source), str(source)), "overwrite")

    def test_a_stream_without_repeated_headers_still_begins_with_them(self) -> None:
        stream = run("encode", "-", "-", *FAST, "repeat-headers=0", "aud=0", data=y4m()).stdout
        self.assertEqual(run("decode", "-", "-", data=stream).stdout.count(b"FRAME\n"), 5)

    def test_a_cut_source_gives_the_pictures_before_the_cut(self) -> None:
        result = run("encode", "-", "-", *FAST, data=y4m()[:-9])
        self.assert_fails(result, "picture 4 of standard input is cut short")
        self.assertEqual(run("decode", "-", "-", data=result.stdout).stdout.count(b"FRAME\n"), 4)

    def test_errors_name_their_cause(self) -> None:
        self.assert_fails(run("transcode"), "no command 'transcode'")
        self.assert_fails(run("encode", "-"), "one input and one output")
        self.assert_fails(run("encode", "-", "-", "--crf"), "needs a value")
        self.assert_fails(run("encode", "-", "-", "crf=99"), "0..63")
        self.assert_fails(run("encode", "absent.y4m", "-"), "cannot open 'absent.y4m'")
        self.assert_fails(run("encode", "-", "-", data=b"RIFF"), "not Y4M")
        self.assert_fails(run("encode", "-", "-", data=y4m("411")), "'411'")
        self.assert_fails(run("encode", "-", "-", data=b"YUV4MPEG2 W99999 H2\n"), "2..16384")
        self.assert_fails(run("encode", "-", "/dev/full", *FAST, data=y4m()), "cannot write")
        self.assert_fails(run("decode", "-", "-", data=b"no video here"), "quintet: ")

    def test_the_extended_format_is_chosen_by_name_or_suffix(self) -> None:
        stream = run("encode", "-", "-", *FAST, "--format", "extended", "lossless=1", data=y4m()).stdout
        self.assertEqual(run("decode", "-", "-", "format=extended", data=stream).stdout, y4m())
        self.assert_fails(run("decode", "-", "-", data=stream), "extended format")
        self.assert_fails(run("decode", "-", "-", "format=h265"), "h266 or extended")

    def test_streams_of_version_1_keep_their_pictures(self) -> None:
        folder = ROOT / "tests/streams"
        rows = [line.split() for line in (folder / "digests.txt").read_text().splitlines() if not line.startswith("#")]
        self.assertEqual({row[0] for row in rows}, {path.name for path in folder.glob("*.qtx")})
        for name, digest, *_ in rows:
            for threads in ("1", "4"):
                result = run("decode", str(folder / name), "-", "strict=1", "check-hash=1", f"threads={threads}")
                self.assertEqual((result.returncode, result.stderr.count(b"warning")), (0, 0), name)
                samples = b"".join(result.stdout.split(b"FRAME\n")[1:])
                self.assertEqual(hashlib.md5(samples).hexdigest(), digest, name)

    def test_the_option_reference_is_current(self) -> None:
        made = subprocess.run([ROOT / "scripts/option-reference", COMMAND], capture_output=True, text=True, check=True)
        self.assertEqual(
            (ROOT / "docs/options.md").read_text(),
            made.stdout,
            "run scripts/option-reference build/cli/quintet > docs/options.md",
        )
