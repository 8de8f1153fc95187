"""Pixel formats, sizes, presets and lossless coding."""

from programs import THOROUGH, FFmpegTest, pattern

MAIN_10 = "Main 10"
MAIN_10_444 = "Main 10 4:4:4"
PROFILES = {
    "yuv420p": MAIN_10, "yuv420p10le": MAIN_10, "gray": MAIN_10, "gray10le": MAIN_10,
    "yuv422p": MAIN_10_444, "yuv422p10le": MAIN_10_444, "yuv444p": MAIN_10_444, "yuv444p10le": MAIN_10_444,
    "gbrp": MAIN_10_444, "gbrp10le": MAIN_10_444,
}
PRESETS = ("ultrafast", "superfast", "veryfast", "faster", "fast", "medium", "slow", "slower", "veryslow")


def sized(frames: int, size: str, pixel_format: str = "yuv420p") -> str:
    return pattern(frames, filters=f"format=yuv444p,scale={size},format={pixel_format}")


class FormatsTest(FFmpegTest):
    def size(self) -> str:
        frame = self.probe("frames", "out.mp4")[0]
        return f"{frame['width']}x{frame['height']}"

    def test_what_goes_in_comes_out(self) -> None:
        for pixel_format, profile in PROFILES.items():
            with self.subTest(pixel_format):
                source = sized(5, "96x64", pixel_format)
                self.encode(source, "-crf 22 -custom-params hash=md5")
                self.assertEqual([self.stream()[key] for key in ("pix_fmt", "profile")], [pixel_format, profile])
                self.assertEqual(len(self.decode_with_all()), 5)
                if not pixel_format.startswith("gbr"):
                    self.assertGreater(min(self.psnr(source)), 28)

    def test_lossless(self) -> None:
        for pixel_format in PROFILES:
            with self.subTest(pixel_format):
                source = pattern(3, "72x40", f"noise=alls=12:allf=t,format={pixel_format}")
                self.assertEqual(self.round_trip(source, "-lossless 1"), self.digests(source))

    def test_a_refused_format_is_named(self) -> None:
        log = self.encode(pattern(1), "-pix_fmt yuv420p12le")
        self.assertIn("Incompatible pixel format 'yuv420p12le'", log)

    def test_sizes_from_tiny_to_beyond_one_ctu(self) -> None:
        for size in ("2x2", "6x4", "8x8", "10x34", "64x30", "66x62", "128x128", "130x134", "2x260"):
            with self.subTest(size):
                self.assertEqual(len(self.round_trip(sized(4, size))), 4)
                self.assertEqual(self.size(), size)

    def test_odd_sizes_where_the_format_allows(self) -> None:
        for size, pixel_format in (("67x35", "yuv444p"), ("3x5", "gray"), ("66x35", "yuv422p")):
            with self.subTest(pixel_format):
                self.round_trip(sized(3, size, pixel_format))
                self.assertEqual(self.size(), size)

    def test_odd_420_is_padded_with_one_warning(self) -> None:
        log = self.encode(f"-v warning {sized(3, '67x35')}")
        self.assertEqual(log.count(f"[{self.codec} @"), 1, log)
        self.assertEqual(self.size(), "68x36")

    def test_the_longest_side(self) -> None:
        for size in ("16384x16", "16x16384"):
            with self.subTest(size):
                self.round_trip(sized(2, size))
                self.assertEqual(self.size(), size)
        self.assertIn("16384", self.encode(sized(1, "16400x16"), succeed=False))

    def test_narrow_pictures_suit_the_threads_of_every_decoder(self) -> None:
        for size in ("128x4096", "40x4096"):
            expected = self.round_trip(sized(2, size))
            self.assertEqual(self.digests(f"-threads 4 -c:v {self.decoders[-1]} -i out.mp4"), expected)

    def test_the_level_follows_the_size(self) -> None:
        for size, level in (("176x144", 16), ("1920x1080", 64)):
            self.encode(f"-f lavfi -i color=gray:size={size}:rate=15", "-frames:v 1 -b:v 50k -maxrate 50k -bufsize 50k")
            self.assertEqual(self.stream()["level"], level)

    def test_a_huge_still_gets_the_unconstrained_level(self) -> None:
        # Opening the encoder is enough to get the header; coding the picture takes gigabytes.
        frames = 1 if THOROUGH else 0
        log = self.encode("-f lavfi -i color=gray:size=14552x8416", f"-preset ultrafast -frames:v {frames}")
        self.assertIn("level 15.5", log)

    def test_the_grain_tune_keeps_more_texture(self) -> None:
        source = pattern(17, "192x128", "noise=alls=14:allf=t")

        def texture(options: str) -> float:
            """The mean difference between neighbouring samples, at the same bit rate."""
            self.encode(source, f"-b:v 100k {options}")
            self.ffmpeg("-i out.mp4 -pix_fmt gray -f rawvideo luma")
            luma = (self.folder / "luma").read_bytes()
            return sum(min(abs(a - b), 20) for a, b in zip(luma, luma[1:])) / len(luma)

        self.assertGreater(texture("-tune grain"), 1.1 * texture("-tune psnr"))

    def test_every_preset_on_an_unaligned_size(self) -> None:
        for preset in PRESETS:
            with self.subTest(preset):
                self.assertEqual(len(self.round_trip(sized(9, "102x74"), f"-preset {preset}")), 9)

    def test_every_tune_on_an_unaligned_size(self) -> None:
        for tune in ("psnr", "ssim", "grain", "screen", "fastdecode", "zerolatency"):
            with self.subTest(tune):
                self.assertEqual(len(self.round_trip(sized(5, "102x74"), f"-tune {tune}")), 5)

    def test_threads_do_not_change_the_stream(self) -> None:
        streams = set()
        for threads in (1, 2, 5):
            self.encode(pattern(12, "320x200"), f"-threads {threads} -b:v 200k -fflags +bitexact")
            streams.add((self.folder / "out.mp4").read_bytes())
        self.assertEqual(len(streams), 1)
        self.assertEqual(self.digests("-threads 1 -i out.mp4"), self.digests("-threads 5 -i out.mp4"))
