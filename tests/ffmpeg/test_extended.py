"""The extended format, custom_ext, with all that the standard one does, and its own options."""

import os
import random
from unittest import mock

import test_containers
import test_formats
import test_keyframes
import test_metadata
import test_playback
import test_rate_control
import test_reporting
from programs import FFmpegTest, pattern

# Glyphs that repeat, above a moving picture.
SCREEN = ('-f lavfi -i "cellauto=rule=110:size=40x24:seed=1,trim=end_frame=1,loop=4:1,setpts=N/25/TB,'
          'scale=80:48:flags=neighbor,split=4,hstack=4,split,vstack,format=yuv420p[a];'
          'testsrc2=size=320x64:rate=25,trim=end_frame=5[b];[a][b]vstack"')
CHOICES = {
    "ibc-area": ("standard", "units", "picture"),
    "ibc-correction": ("notch", "rectangles"),
    "ctu-size": ("32", "64", "128"),
    "mode-list": ("standard", "five-neighbours"),
    "qp-predictor": ("standard", "a", "b", "c", "d", "e"),
    "planar-motion": ("0", "1"),
    "subblock-length-rule": ("standard", "e1", "e2", "e3", "e4", "e4-six"),
    "affine": ("0", "1"),
}


def combinations(count: int, seed: int) -> list[str]:
    """Seeded random options, among which every value of each occurs if there are six or more."""
    chance = random.Random(seed)
    columns = [chance.sample([values[i % len(values)] for i in range(count)], count) for values in CHOICES.values()]
    return ["-ibc 1 " + " ".join(f"-{name} {value}" for name, value in zip(CHOICES, row)) for row in zip(*columns)]


class Extended(FFmpegTest):
    codec = "custom_ext"
    raw_suffix = "qtx"
    decoders = ("custom_ext",)


class ExtendedContainersTest(Extended, test_containers.ContainersTest):
    pass


class ExtendedPlaybackTest(Extended, test_playback.PlaybackTest):
    pass


class ExtendedFormatsTest(Extended, test_formats.FormatsTest):
    pass


class ExtendedKeyframesTest(Extended, test_keyframes.KeyframesTest):
    pass


class ExtendedMetadataTest(Extended, test_metadata.MetadataTest):
    pass


class ExtendedRateControlTest(Extended, test_rate_control.RateControlTest):
    pass


class ExtendedReportingTest(Extended, test_reporting.ReportingTest):
    pass


class ExtendedDamageTest(Extended, test_reporting.DamageTest):
    pass


class ExtensionsTest(Extended):
    def test_every_option_goes_through_mp4_matroska_and_ffplay(self) -> None:
        self.enterContext(mock.patch.dict(os.environ, SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy"))
        for options in combinations(8, seed=1):
            with self.subTest(options):
                expected = self.round_trip(SCREEN, options)
                self.assertEqual(len(expected), 5)
                self.assertEqual(self.round_trip(SCREEN, options, "out.mkv"), expected)
                shown = self.run_program("ffplay", "-hide_banner -nostats -autoexit -noframedrop"
                                                   " -err_detect crccheck+explode"
                                                   " -vf showinfo out.mkv").stderr
                self.assertEqual(shown.count(" checksum:"), 5, shown)

    def test_no_h266_decoder_takes_it_for_its_own(self) -> None:
        for name in ("out.mp4", "out.mkv", "out.ts", "out.qtx"):
            with self.subTest(name):
                self.encode(pattern(20), "", name)
                self.assertEqual(self.stream(name)["codec_name"], "custom_ext")
                for decoder in ("vvc", "custom"):
                    self.assertEqual(self.digests(f"-c:v {decoder} -i {name}", clean=False), [])
        self.assertEqual(self.digests("-f vvc -c:v vvc -i out.qtx", clean=False), [])

    def test_custom_refuses_its_options(self) -> None:
        self.assertIn("custom_ext", self.ffmpeg(f"{pattern(1)} -c:v custom -ibc-area picture out.mp4", succeed=False))
