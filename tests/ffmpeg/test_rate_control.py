"""Constant quality, bit rates, two passes and buffer limits."""

import shutil

from programs import ROOT, THOROUGH, FFmpegTest, least_buffer_fullness, pattern, scenes

NOISE = "noise=alls=25:allf=t"
# Thirty seconds of a page of glyphs, of which a small part changes now and then.
STILL_PAGE = ('-f lavfi -i "cellauto=rule=110:size=96x72:seed=1,trim=end_frame=1,format=gray,'
              'scale=256:192:flags=bilinear,format=yuv420p,loop=149:1,settb=1/5,setpts=N,fps=5[page];'
              'testsrc2=size=48x32:rate=1:duration=30[part];[page][part]overlay=32:32"')


class RateControlTest(FFmpegTest):
    def assert_rate(self, target: int, seconds: float, tolerance: float) -> None:
        self.assertAlmostEqual(8 * self.video_bytes() / seconds / target, 1, delta=tolerance)

    def test_size_falls_as_crf_rises(self) -> None:
        sizes = []
        for options in ("-crf 12", "-crf 20", "-crf 27.5", "-crf 28", "", "-crf 36", "-crf 44"):
            self.encode(pattern(12), options)
            sizes.append(self.video_bytes())
        self.assertEqual(sizes.pop(4), sizes[3], "28 is the default")
        self.assertEqual(sizes, sorted(set(sizes), reverse=True))

    def test_one_pass_meets_the_rate_at_any_key_interval(self) -> None:
        for interval in (60, 64, 250):
            with self.subTest(interval):
                self.round_trip(pattern(250), f"-b:v 60k -g {interval}")
                self.assert_rate(60_000, 10, 0.05)

    def test_one_pass_follows_real_time(self) -> None:
        slowing = pattern(150, filters="settb=1/1000,setpts='if(lt(N,50),N*40,2000+(N-50)*120)'")
        self.encode(slowing, "-fps_mode passthrough -enc_time_base 1/1000 -b:v 40k")
        self.assert_rate(40_000, 14, 0.05)

    def test_one_pass_meets_the_rate_on_still_content(self) -> None:
        for rate in (2_500, 3_500, 5_000):
            with self.subTest(rate):
                self.encode(STILL_PAGE, f"-b:v {rate}")
                self.assert_rate(rate, 30, 0.05)

    def test_filler_makes_the_rate_constant(self) -> None:
        self.round_trip(pattern(50, "32x32"), "-b:v 500k -maxrate 500k -bufsize 100k -filler 1")
        sizes = [int(packet["size"]) for packet in self.packets()]
        self.assertAlmostEqual(8 * sum(sizes[25:]), 500_000, delta=5_000)
        self.assertGreaterEqual(least_buffer_fullness(self.packets(), 500_000, 100_000), 0)

    def test_two_passes(self) -> None:
        for rate in (40_000, 160_000):
            with self.subTest(rate):
                # Both passes get the same options: the hashes take a good part of the lower rate.
                first_pass = f"-custom-params hash=md5 -b:v {rate} -pass 1 -passlogfile first"
                self.encode(scenes(40, 35), f"{first_pass} -f null", "-")
                self.round_trip(scenes(40, 35), f"-b:v {rate} -pass 2 -passlogfile first")
                self.assert_rate(rate, 3, 0.03)

    def test_statistics_of_version_1_still_serve(self) -> None:
        # A release wrote this file. Never make it anew.
        shutil.copy(ROOT / "tests/streams/version_1.stats", self.folder / "ffmpeg2pass-0.log")
        self.assertNotIn("pass 1", self.encode(pattern(25), "-b:v 80k -g 16 -pass 2"))
        self.assert_rate(80_000, 1, 0.1)

    def test_bad_statistics_are_errors(self) -> None:
        second_pass = "-b:v 80k -pass 2"
        statistics = self.folder / "ffmpeg2pass-0.log"
        self.assertIn(statistics.name, self.encode(pattern(20), second_pass, succeed=False))
        self.encode(pattern(20), "-b:v 80k -pass 1")
        for other in (pattern(20, "64x64"), pattern(25), pattern(20, filters="negate,vflip")):
            self.assertIn("another", self.encode(other, second_pass, succeed=False))
        statistics.write_bytes(statistics.read_bytes()[:-40])
        self.assertIn("cut short", self.encode(pattern(20), second_pass, succeed=False))

    def test_the_buffer_never_runs_empty(self) -> None:
        for name, source in (("cuts", scenes(25, 25, 25)),
                             ("noise", pattern(75, filters=f"{NOISE}:enable='gt(n,30)'"))):
            for mode in ("-crf 14", "-b:v 40k", "-b:v 50k", "-b:v 50k -tune zerolatency"):
                with self.subTest(f"{name} {mode}"):
                    self.round_trip(source, f"{mode} -maxrate 50k -bufsize 50k")
                    self.assertGreaterEqual(least_buffer_fullness(self.packets(), 50_000, 50_000), 0)

    def test_qp_limits(self) -> None:
        def quantisers(options: str) -> list[float]:
            self.encode(pattern(12), f"{options} -vstats_file stats.txt")
            lines = (self.folder / "stats.txt").read_text().splitlines()
            return [float(line.split("q=")[1].split()[0]) for line in lines]

        self.assertGreaterEqual(min(quantisers("-b:v 5M -qmin 33")), 33)
        self.assertLessEqual(max(quantisers("-b:v 2k -qmax 25")), 25)

    def test_any_length_gives_as_many_packets_as_frames(self) -> None:
        modes = ("-crf 30", "-qp 30", "-lossless 1", "-b:v 30k", "-b:v 30k -maxrate 30k -bufsize 30k",
                 "-b:v 30k -pass 1", "-b:v 30k -pass 2")
        for length in range(0, 18) if THOROUGH else (0, 1, 2, 7, 8, 9, 17):
            source = pattern(20, "32x32", f"select='lt(n,{length})'")
            for mode in modes:
                with self.subTest(f"{length} frames, {mode}"):
                    self.encode(source, f"-g 8 {mode} -f framecrc", "out.txt")
                    lines = (self.folder / "out.txt").read_text().splitlines()
                    rows = [line.split(",") for line in lines if not line.startswith("#")]
                    self.assertEqual(sorted(int(row[2]) for row in rows), list(range(length)))
                    self.assert_timestamps_are_orderly([{"dts": int(row[1]), "pts": int(row[2])} for row in rows])
            if length > 0:
                self.assertEqual((self.folder / "ffmpeg2pass-0.log").read_text().count("\npicture "), length)
