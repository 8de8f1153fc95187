"""Weighted prediction, and what the lookahead makes of fades."""

from statistics import mean

from programs import FFmpegTest
from test_tools import FOOTAGE

FADES = ("fade=in:2:28", "fade=out:2:28", "fade=out:8:40:color=white")


def footage(filters: str) -> str:
    return f'-f lavfi -i "movie={FOOTAGE},trim=end_frame=33,scale=192:112,{filters},format=yuv420p"'


class FadesTest(FFmpegTest):
    def test_weights_save_bits_and_lose_no_quality(self) -> None:
        for fade in FADES:
            with self.subTest(fade):
                sizes, qualities = [], []
                for weightp in (0, 1):
                    self.round_trip(footage(fade), f"-qp 30 -weightp {weightp}")
                    sizes.append(self.video_bytes())
                    qualities.append(mean(min(value, 50) for value in self.psnr(footage(fade))))
                self.assertLess(sizes[1], 0.95 * sizes[0])
                self.assertGreater(qualities[1], qualities[0] - 0.1)

    def test_every_format_with_many_references(self) -> None:
        for pixel_format in ("yuv422p10le", "yuv444p", "gray10le"):
            for options in ("-bf 0 -refs 4", "-refs 4", "-lossless 1"):
                with self.subTest(pixel_format=pixel_format, options=options):
                    self.round_trip(footage("fade=out:0:12,crop=96:64"),
                                    f"-frames:v 10 -pix_fmt {pixel_format} {options}")

    def test_pictures_without_weights_after_those_with_them(self) -> None:
        for tools in ("-dmvr 1 -bdof 0", "-dmvr 0 -bdof 1", "-dmvr 0 -bdof 0 -bcw 1"):
            with self.subTest(tools):
                self.round_trip(footage("fade=in:0:12"), f"-qp 24 -bf 7 {tools}")

    def test_motion_is_not_taken_for_a_fade(self) -> None:
        self.assertEqual(*(self.round_trip(footage("null"), f"-weightp {weightp}") for weightp in (0, 1)))

    def test_a_fade_is_not_a_run_of_cuts(self) -> None:
        for fade in (*FADES, "fade=in:2:8"):
            with self.subTest(fade):
                self.encode(footage(fade), "-custom-params min-keyint=1")
                # The step from a blank picture may count as one.
                self.assertLessEqual(len(self.key_frames()), 2)
