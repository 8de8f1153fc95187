"""A host program may have set a locale with a decimal comma, which the `ffmpeg` program itself never does."""

import os
import shutil
import subprocess
import unittest
from unittest import mock

from programs import FFmpegTest, pattern

# Ends the program if the locale is not in force, so that the test cannot pass without it.
HOST = """
#include <locale.h>
#include <stdlib.h>
__attribute__((constructor)) static void take_locale(void) {
  if (!setlocale(LC_NUMERIC, "comma") || localeconv()->decimal_point[0] != ',') exit(99);
}
"""
LOCALE = """\
LC_NUMERIC
decimal_point "<U002C>"
thousands_sep "<U002E>"
grouping 3
END LC_NUMERIC
"""
CHARACTERS = "CHARMAP\n" + "".join(f"<U{code:04X}> \\x{code:02x}\n" for code in range(128)) + "END CHARMAP\n"


@unittest.skipUnless(shutil.which("localedef"), "needs localedef")
class LocaleTest(FFmpegTest):
    def host_with_a_decimal_comma(self) -> dict[str, str]:
        for name, text in (("host.c", HOST), ("numbers", LOCALE), ("characters", CHARACTERS)):
            (self.folder / name).write_text(text)
        subprocess.run(["cc", "-shared", "-fPIC", "host.c", "-o", "host.so"], cwd=self.folder, check=True)
        # Its status reports the categories that the definition leaves out.
        subprocess.run(["localedef", "--force", "-i", "./numbers", "-f", "./characters", "./comma"], cwd=self.folder,
                       capture_output=True, check=False)
        return {"LD_PRELOAD": str(self.folder / "host.so"), "LOCPATH": str(self.folder)}

    def stream_with(self, options: str) -> bytes:
        self.encode("-i source.y4m", options, "out.266")
        return (self.folder / "out.266").read_bytes()

    def test_numbers_mean_the_same(self) -> None:
        self.ffmpeg(f"{pattern(9)} source.y4m")
        # FFmpeg reads its own options by the locale, so they are written without a point.
        choices = ("-crf 55/2 -custom-params aq-strength=0.7", "-b:v 80500 -pass 1", "-b:v 80500 -pass 2")
        expected = [self.stream_with(options) for options in choices]
        with mock.patch.dict(os.environ, self.host_with_a_decimal_comma()):
            self.assertEqual([self.stream_with(options) for options in choices], expected)
