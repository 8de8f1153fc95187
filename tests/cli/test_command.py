"""The quintet command, and the option reference that is made with it."""

import hashlib
import os
import random
import signal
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


def with_header(parameters: str, stream: bytes) -> bytes:
    return f"YUV4MPEG2 {parameters}\n".encode() + stream.partition(b"\n")[2]


def encoded(*options: str, data: bytes = y4m()) -> bytes:
    return run("encode", "-", "-", *FAST, *options, data=data).stdout


def decoded(stream: bytes, *options: str) -> bytes:
    return run("decode", "-", "-", *options, data=stream).stdout


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def assert_fails(self, result: subprocess.CompletedProcess[bytes], words: str) -> None:
        self.assertIn(result.returncode, (1, 2))
        self.assertIn(words, result.stderr.decode())

    def test_lossless_pipes_return_the_source(self) -> None:
        colours = {"420mpeg2": 576, "420jpeg": 576, "420paldv": 576, "422": 768, "444": 1152, "mono": 384,
                   "420p10": 576, "422p10": 768, "444p10": 1152, "mono10": 384}
        for colour, samples in colours.items():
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

    def test_y4m_headers_of_other_programs(self) -> None:
        usual = "W24 H16 C420mpeg2 F25:1 Ip A0:0"
        for given, expected in {
            "H16 W24": usual,
            "W24 H16 F0:0 I? A0:0 XNEW=thing": usual,
            "XYSCSS=420JPEG F25:1  H16 W24 ": usual.replace("mpeg2", "jpeg"),
            "C420paldv XYSCSS=420JPEG H16 W24": usual.replace("mpeg2", "paldv"),
            "XCOLORRANGE=FULL W24 H16": f"{usual} XCOLORRANGE=FULL",
            "XCOLORRANGE=LIMITED W24 H16": usual,
        }.items():
            source = with_header(given, y4m()).replace(b"FRAME\n", b"FRAME Ipp1 Xnote\n")
            self.assertEqual(decoded(encoded("--lossless", data=source)), with_header(expected, y4m()), given)

    def test_interlaced_and_rgb_video_get_a_warning(self) -> None:
        result = run("encode", "-", "-", *FAST, "-q", data=with_header("W24 H16 It", y4m()))
        self.assertEqual(result.returncode, 0)
        self.assertIn(b"warning: standard input is interlaced", result.stderr)
        stream = encoded("--colormatrix", "gbr", data=y4m("444", 1152))
        self.assertIn(b"warning: the stream is RGB", run("decode", "-", "-", data=stream).stderr)

    def test_damaged_y4m(self) -> None:
        header = y4m(pictures=0)
        for source, words in {
            b"": "is empty",
            header[:-3]: "header of standard input has no end",
            header: "holds no pictures",
            b"YUV4MPEG2 W24\n": "lacks the width or the height",
            b"YUV4MPEG2 W24 Hx\n": "'Hx'",
            y4m() + b"FRA": "picture 5 of standard input is cut short",
            y4m() + b"more\n": "picture 5 of standard input does not begin with FRAME",
            y4m("420p10") + b"FRAME\n" + b"\xff" * 1152: "picture 5 of standard input: plane 0 has a sample above 1023",
        }.items():
            result = run("encode", "-", "-", *FAST, data=source)
            self.assert_fails(result, words)
            self.assertEqual(decoded(result.stdout).count(b"FRAME\n"), 5 if "picture 5" in words else 0, words)

    def test_the_spellings_of_x265_and_dav1d(self) -> None:
        self.assertEqual(encoded("--lossless", "--no-aud", "--y4m"), encoded("--lossless", "1", "--aud", "off"))
        self.assertNotEqual(encoded("--no-aud"), encoded("--aud"))
        stream = str(self.folder / "out.qtx")
        run("encode", "--lossless", "-", *FAST, "-o", stream, data=y4m())
        self.assertEqual(run("decode", "-o", "-", "--check-hash", "-i", stream).stdout, y4m())
        self.assertIn(b"--crf", run("encode", "--help", "--preset", "fast").stdout)
        self.assertRegex(run("decode", "--version").stdout, rb"^Quintet \d+\.\d+\.\d+\n$")

    def test_colour_tags_reach_the_stream(self) -> None:
        tags = ("--colorprim=bt2020", "--transfer=smpte2084", "--colormatrix=bt2020nc")
        # The VUI holds the three code points as whole bytes, here shifted by the flags before them.
        bits = "".join(f"{byte:08b}" for byte in encoded(*tags))
        self.assertIn(f"{9:08b}{16:08b}{9:08b}", bits)
        full = with_header("W24 H16 XCOLORRANGE=FULL", y4m())
        self.assertIn(b" XCOLORRANGE=LIMITED\n", decoded(encoded(*tags, "--range", "limited", data=full)))
        self.assert_fails(run("encode", "-", "-", "--transfer", "pq"), "smpte2084")

    def test_a_run_with_nothing_to_write_leaves_the_output_alone(self) -> None:
        kept = self.folder / "kept"
        kept.write_bytes(y4m())
        for action, data, words in (("decode", y4m(), "is Y4M"), ("decode", b"\0\0\0\x20ftypisom", "is MP4"),
                                    ("decode", b"", "no H.266 pictures"), ("encode", y4m(pictures=0), "no pictures")):
            self.assert_fails(run(action, "-", str(kept), data=data), words)
        with kept.open("rb") as redirected:
            self.assert_fails(subprocess.run([COMMAND, "encode", "-", kept], stdin=redirected, capture_output=True,
                                             check=False), "overwrite")
        self.assertEqual(kept.read_bytes(), y4m())

    def test_a_closed_pipe_and_a_full_disk_are_errors(self) -> None:
        for action, data in ("encode", y4m()), ("decode", encoded()):
            self.assert_fails(run(action, "-", "/dev/full", data=data), "No space left")
            reader, writer = os.pipe()
            os.close(reader)
            with open(writer, "wb") as pipe:
                self.assert_fails(subprocess.run([COMMAND, action, "-", "-"], input=data, stdout=pipe,
                                                 stderr=subprocess.PIPE, check=False), "Broken pipe")

    def test_the_progress_line_has_the_time_left_where_the_length_is_known(self) -> None:
        for action, data in ("encode", y4m()), ("decode", encoded()):
            self.assertRegex(run(action, "-", "-", "--progress", "--frames=4", data=data).stderr,
                             rb"1 pictures, \S+ a second, 25 %, \d+:\d\d:\d\d left")
            self.assertRegex(run(action, "-", "-", "--progress", data=data).stderr, rb"a second\r")
            self.assertNotIn(b"a second", run(action, "-", "-", data=data).stderr.splitlines()[-1])
            (source := self.folder / "source").write_bytes(data)
            self.assertIn(b"20 %", run(action, str(source), "-", "--progress").stderr)

    def test_an_interruption_finishes_the_pictures_that_were_read(self) -> None:
        with subprocess.Popen([COMMAND, "encode", "-", "-", *FAST, "lookahead=8"], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0) as process:
            assert process.stdin and process.stdout and process.stderr
            process.stdin.write(y4m(pictures=40)[:-9])
            stream = process.stdout.read(1)
            process.terminate()
            stream += process.stdout.read()
            log = process.stderr.read().decode()
        self.assertEqual(process.returncode, -signal.SIGTERM)
        self.assertNotIn("cut short", log)
        result = run("decode", "-", "-", "--strict", data=stream)
        self.assertEqual(result.returncode, 0)
        self.assertIn(f"\n{result.stdout.count(b'FRAME')} pictures, {len(stream)} bytes", log)

    def test_strict_decoding_stops_at_the_damage(self) -> None:
        intact = encoded("keyint=1", "hash=md5", data=y4m(pictures=40))
        stream = intact[:400] + bytes(byte ^ 0x55 for byte in intact[400:404]) + intact[404:]
        lenient = run("decode", "-", "-", "--check-hash", "threads=1", data=stream)
        strict = run("decode", "-", "-", "--check-hash", "threads=1", "--strict", data=stream)
        self.assertEqual((lenient.returncode, strict.returncode), (1, 1))
        self.assertGreaterEqual(lenient.stdout.count(b"FRAME\n"), 39)
        self.assertLess(strict.stdout.count(b"FRAME\n"), 20)

    def test_tool_statistics_are_printed(self) -> None:
        self.assertRegex(run("decode", "-", "-", "--tool-stats", data=encoded()).stderr, rb"(?m)^\S+: [1-9]\d* blocks$")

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
