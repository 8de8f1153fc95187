"""Key frames, the shape of a GOP, and delay."""

import re

from programs import FFmpegTest, pattern, scenes


class KeyframesTest(FFmpegTest):
    def picture_types(self) -> str:
        return "".join(frame["pict_type"] for frame in self.probe("frames", "out.mp4"))

    def test_a_fixed_interval_is_exact(self) -> None:
        for interval in (1, 7, 32):
            with self.subTest(interval):
                self.encode(scenes(20, 45), f"-g {interval} -sc_threshold 0")
                self.assertEqual(self.key_frames(), list(range(0, 65, interval)))

    def test_forced_keys_fall_on_their_frames(self) -> None:
        self.round_trip(pattern(30), "-sc_threshold 0 -force_key_frames 0.2,0.24,0.76")
        self.assertEqual(self.key_frames(), [0, 5, 6, 19])

    def test_cuts_get_keys(self) -> None:
        self.encode(scenes(30, 33, 20))
        self.assertEqual(self.key_frames(), [0, 30, 63])

    def test_the_least_interval_holds_cuts_back(self) -> None:
        self.encode(scenes(30, 33, 20), "-keyint_min 40")
        self.assertEqual(self.key_frames(), [0, 63])

    def test_a_flash_gets_no_key(self) -> None:
        self.encode(pattern(60, filters="drawbox=color=white:t=fill:enable='eq(n,35)'"))
        self.assertEqual(self.key_frames(), [0])

    def test_no_picture_suffers_at_a_cut(self) -> None:
        source = scenes(21, 19)
        self.encode(source, "-crf 24 -sc_threshold 0")
        quality = self.psnr(source)
        self.assertGreater(quality[20], min(quality[:20]) - 2)
        self.assertGreater(quality[21], min(quality[22:]) - 2)

    def test_b_frames_bound_the_reordering(self) -> None:
        for count in (0, 1, 3):
            with self.subTest(count):
                self.round_trip(pattern(20), f"-bf {count}")
                shown = [round(float(packet["pts_time"]) * 25) for packet in self.packets()]
                leaps = [shown[i] - max(shown[:i]) for i in range(1, 20)]
                self.assertEqual(max(leaps), count + 1)

    def test_references(self) -> None:
        # A picture that alternates with another is cheap only with two references.
        source = pattern(1, filters="loop=19:1,setpts=N,hflip=enable='mod(n,2)'")
        sizes = []
        for count in (1, 3):
            self.round_trip(source, f"-bf 0 -sc_threshold 0 -qp 30 -refs {count}")
            sizes.append(self.video_bytes())
        self.assertLess(sizes[1], 0.7 * sizes[0])

    def test_gops_are_closed_unless_asked(self) -> None:
        def leading_pictures(options: str) -> int:
            self.round_trip(pattern(41), f"-g 20 -sc_threshold 0 {options}")
            key, count = 0, 0
            for packet in self.packets():
                key = packet["pts"] if "K" in packet["flags"] else key
                count += packet["pts"] < key
            return count

        self.assertEqual(leading_pictures(""), 0)
        self.assertGreater(leading_pictures("-open-gop 1"), 0)

    def test_zero_latency_gives_a_packet_for_each_frame(self) -> None:
        log = self.encode(f"-debug_ts {pattern(8)}", "-tune zerolatency -threads 4")
        self.assertEqual("".join(re.findall(r"encoder (<-|->) type:video", log)), "<-->" * 8)
        self.assertTrue(all(packet["pts"] == packet["dts"] for packet in self.packets()))

    def test_the_decoder_marks_types_and_keys(self) -> None:
        self.encode(pattern(20), "-g 10 -sc_threshold 0")
        frames = self.probe("frames", "out.mp4")
        self.assertEqual([index for index, frame in enumerate(frames) if frame["key_frame"]], [0, 10])
        self.assertRegex(self.picture_types(), r"^(I[PB]{9}){2}$")

    def test_skip_frame(self) -> None:
        everything = self.round_trip(pattern(30), "-g 10 -sc_threshold 0")
        self.assertEqual(self.digests("-skip_frame nokey -i out.mp4"), everything[::10])
        referenced = self.digests("-skip_frame noref -i out.mp4")
        self.assertTrue(set(everything[::10]) < set(referenced) < set(everything))
