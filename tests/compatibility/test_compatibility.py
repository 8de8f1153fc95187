"""What was released still holds: the C API, and the options of the library and of FFmpeg's codecs."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import options

HERE = Path(__file__).resolve().parent
HEADERS = HERE.parents[1] / "libcodec/include"
BUILD = Path(os.environ.get("QUINTET_BUILD", HERE.parents[1] / "build"))
LIBRARY = BUILD / "libcodec/libquintet.so"
FFMPEG = Path(os.environ.get("QUINTET_FFMPEG_BIN", BUILD / "ffmpeg/bin")) / "ffmpeg"
COMPILER = shlex.split(os.environ.get("CXX", "c++"))


class ApiTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def complaints(self, headers: Path, *flags: str | Path) -> str:
        done = subprocess.run([*COMPILER, "-std=c++17", f"-I{headers}", HERE / "released_api.cpp", *flags],
                              cwd=self.folder, capture_output=True, text=True, check=False)
        return f"status {done.returncode}: {done.stderr}" if done.returncode else ""

    def complaints_after(self, header: str, old: str, new: str) -> str:
        shutil.copytree(HEADERS, self.folder, dirs_exist_ok=True)
        path = self.folder / "quintet" / header
        self.assertIn(old, path.read_text())
        path.write_text(path.read_text().replace(old, new))
        return self.complaints(self.folder, "-fsyntax-only")

    def test_the_released_api_holds(self) -> None:
        self.assertEqual(self.complaints(HEADERS, LIBRARY.resolve()), "")

    def test_only_the_c_api_is_exported(self) -> None:
        symbols = subprocess.check_output(["nm", "--dynamic", "--defined-only", "-j", LIBRARY], text=True).split()
        declarations = "".join(header.read_text() for header in HEADERS.glob("quintet/*.h"))
        self.assertEqual([name for name in symbols if f" {name}(" not in declarations], [])

    def test_no_decision_rests_on_the_c_librarys_rounding(self) -> None:
        """Their last bit differs between machines, and so would the stream. log10 only serves the logged PSNR."""
        imports = subprocess.check_output(["nm", "--dynamic", "--undefined-only", "-j", LIBRARY], text=True)
        self.assertIn("memcpy", imports)
        inexact = r"^(?:log2?|log1p|exp2?|exp10|expm1|pow|cbrt|hypot|a?(?:sin|cos|tan)h?|sincos|atan2|erfc?)[fl]?\b"
        self.assertEqual(re.findall(inexact, imports, re.MULTILINE), [])

    def test_breaks_are_noticed(self) -> None:
        for header, old, new, culprit in (
            ("decoder.h", "quintet_decoder_flush(", "quintet_decoder_reset(", "quintet_decoder_flush"),
            ("encoder.h", "quintet_encoder_option(size_t", "quintet_encoder_option(int", "quintet_encoder_option"),
            ("encoder.h", "int64_t dts;", "int64_t inserted; int64_t dts;", "QuintetPacket"),
            ("encoder.h", "float qp;", "int32_t qp;", "QuintetPacket"),
            ("common.h", "} QuintetArea;", "int32_t appended; } QuintetArea;", "QuintetArea"),
            ("common.h", "QUINTET_END = 2", "QUINTET_END = 3", "QUINTET_END"),
            ("decoder.h", "QUINTET_ALIGNMENT 64", "QUINTET_ALIGNMENT 128", "QUINTET_ALIGNMENT"),
        ):
            with self.subTest(new):
                self.assertIn(culprit, self.complaints_after(header, old, new))

    def test_a_missing_symbol_is_noticed(self) -> None:
        self.assertIn("quintet_encoder_send", self.complaints(HEADERS))

    def test_additions_pass(self) -> None:
        added = "int64_t appended; } QuintetSource; enum { QUINTET_ADDED }; void quintet_added(void);"
        self.assertEqual(self.complaints_after("encoder.h", "} QuintetSource;", added), "")


class OptionsTest(unittest.TestCase):
    def test_the_library_takes_each_released_value(self) -> None:
        self.assertEqual(options.Library(LIBRARY).refused(options.released_library_options()), [])

    def test_the_library_lists_each_released_option(self) -> None:
        self.assertEqual(options.released_library_options().keys() - options.Library(LIBRARY).options().keys(), set())

    def test_losses_are_noticed(self) -> None:
        wider = {("encoder", "crf"): ["63", "6300"], ("encoder", "tune"): ["gone"], ("decoder", "gone"): ["1"]}
        self.assertEqual(options.Library(LIBRARY).refused(wider),
                         ["encoder crf=6300", "encoder tune=gone", "decoder gone=1"])

    @unittest.skipUnless(FFMPEG.exists(), "FFmpeg is not built; scripts/build builds it")
    def test_ffmpeg_has_each_released_option(self) -> None:
        self.assertEqual(options.released_ffmpeg_options() - options.ffmpeg_options(FFMPEG), set())
