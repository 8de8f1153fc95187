"""What FFmpeg shows of the codec: help, logs, statistics and errors."""

import re
import statistics

from programs import FFmpegTest, pattern


class ReportingTest(FFmpegTest):
    def test_help_explains_each_option(self) -> None:
        text = self.run_program("ffmpeg", f"-hide_banner -h encoder={self.codec}").stdout
        options = dict(re.findall(r"^  -(\S+) +<\w+> +E\S+ ?(.*)$", text, re.MULTILINE))
        self.assertLessEqual({"preset", "tune", "crf", "qp", "lossless", "custom-params"}, set(options))
        self.assertEqual([name for name, explanation in options.items() if len(explanation) < 10], [])

    def test_the_log_has_settings_progress_and_a_summary(self) -> None:
        before, after = self.encode(pattern(10), "-crf 31").split("Output #0")
        self.assertRegex(before, rf"\[{self.codec} @.*31")
        self.assertRegex(after, r" q=[1-9]\d\.\d|Lq=")
        self.assertRegex(after, rf"\[{self.codec} @.*kb")

    def test_the_reported_psnr_is_true(self) -> None:
        self.encode(pattern(6), "-flags +psnr -vstats_file stats.txt")
        reported = [float(value) for value in re.findall(r"PSNR= *(\S+)", (self.folder / "stats.txt").read_text())]
        self.assertEqual(len(reported), 6)
        self.assertAlmostEqual(statistics.fmean(reported), statistics.fmean(self.psnr(pattern(6))), delta=0.02)

    def test_reconstructed_frames_equal_decoded_ones(self) -> None:
        self.ffmpeg(f"{pattern(10)} source.y4m")
        done = self.run_program("../tools/enc_recon_frame_test", f"source.y4m {self.codec} preset=veryfast 10")
        self.assertIn("All 10 encoded frames match", done.stderr)

    def test_options_reach_the_library_either_way(self) -> None:
        direct = self.round_trip(pattern(6), "-crf 35 -g 3")
        self.encode(pattern(6), "-crf 20 -custom-params crf=35:keyint=3")
        self.assertEqual(self.digests("-i out.mp4"), direct)

    def test_bad_options_are_named_with_what_is_allowed(self) -> None:
        for options, words in (("-preset quick", ("quick", "veryfast")), ("-crf 99", ("crf", "99")),
                               ("-tune cinema", ("cinema", "psnr")), ("-custom-params nonsense=1", ("nonsense",)),
                               ("-maxrate 100k", ("bufsize",))):
            with self.subTest(options):
                log = self.encode(f"-v error {pattern(1)}", options, succeed=False)
                for word in words:
                    self.assertIn(word, log)

    def test_codecview_draws_vectors_and_qps(self) -> None:
        plain = self.round_trip(pattern(6))
        arrows = self.digests("-flags2 +export_mvs -i out.mp4", "-vf codecview=mv=pf+bf+bb")
        self.assertEqual([drawn != digest for drawn, digest in zip(arrows, plain)], [False] + [True] * 5)
        shades = self.digests("-export_side_data venc_params -i out.mp4", "-vf codecview=qp=1")
        self.assertEqual(len(set(shades) - set(plain)), 6)

    def test_tool_counts(self) -> None:
        self.encode(pattern(4))
        counts = dict(re.findall(r" (\w+)=(\d+)", self.ffmpeg("-nostats -tool_stats 1 -i out.mp4 -f null -")))
        self.assertGreater(int(counts["mpm_hit"]), 0)
        self.assertIn("mpm_hit", self.ffmpeg("-nostats -custom-params tool-stats=1 -i out.mp4 -f null -"))
        self.assertNotIn("mpm_hit", self.ffmpeg("-i out.mp4 -f null -"))


class DamageTest(FFmpegTest):
    def damage(self, index: int) -> None:
        """Overwrites the second half of a packet of out.mp4."""
        packet = self.packets()[index]
        start, size = int(packet["pos"]), int(packet["size"])
        data = bytearray((self.folder / "out.mp4").read_bytes())
        data[start + size // 2:start + size] = b"\xa5" * (size - size // 2)
        (self.folder / "out.mp4").write_bytes(data)

    def test_decoding_is_exact_again_from_the_next_key(self) -> None:
        self.encode(pattern(30), "-g 10 -sc_threshold 0 -crf 20")
        intact = self.digests("-i out.mp4")
        self.damage(11)
        damaged = self.digests("-i out.mp4", clean=False)
        self.assertEqual([damaged[:11], damaged[-10:]], [intact[:11], intact[-10:]])
        self.assertIn(f"[{self.codec} @", self.ffmpeg("-v warning -i out.mp4 -f null -"))

    def test_explode_gives_no_damaged_picture_and_stops_at_the_first(self) -> None:
        self.encode(pattern(30), "-g 10 -bf 0 -sc_threshold 0 -crf 20")
        intact = self.digests("-i out.mp4")
        self.damage(11)
        for threads in (1, 4):
            for more in ("", "-xerror"):
                source = f"-threads {threads} {more} -err_detect explode -i out.mp4"
                self.assertIn("picture 1", self.ffmpeg(f"{source} -f null -", succeed=False))
                given = self.digests(source, clean=False)
                self.assertEqual(given, intact[:min(len(given), 11)])
        self.assertEqual(self.digests("-custom-params strict=1 -i out.mp4", clean=False), intact[:11] + intact[20:])

    def test_many_errors_in_one_packet_lose_no_other(self) -> None:
        raw = self.folder / f"out.{self.raw_suffix}"
        self.encode(pattern(20), "-g 10 -bf 0 -sc_threshold 0", raw.name)
        intact = self.digests(f"-i {raw.name}")
        data, start = raw.read_bytes(), int(self.packets(raw.name)[5]["pos"])
        cut_aps = data[1:4] + b"\x00\x89\x01"
        raw.write_bytes(data[:start] + 4 * cut_aps + data[start:])
        for threads in (1, 4):
            self.assertEqual(self.digests(f"-threads {threads} -i {raw.name}", clean=False), intact)

    def test_a_truncated_stream_gives_the_pictures_before_the_cut(self) -> None:
        raw = self.folder / f"out.{self.raw_suffix}"
        self.encode(pattern(11), "-g 10 -sc_threshold 0", raw.name)
        intact = self.digests(f"-i {raw.name}")
        raw.write_bytes(raw.read_bytes()[:-200])
        self.assertEqual(self.digests(f"-i {raw.name}", clean=False)[:10], intact[:10])
        self.assertIn(f"[{self.codec} @", self.ffmpeg(f"-v error -i {raw.name} -f null -", succeed=None))

    def test_max_pixels_is_named(self) -> None:
        self.encode(pattern(1))
        self.assertIn("pixel", self.ffmpeg("-v error -max_pixels 1000 -i out.mp4 -f null -", succeed=False))
