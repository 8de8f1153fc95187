"""Muxing, remuxing, timestamps and seeking."""

import re

from programs import FFmpegTest, pattern

SOUND = "-f lavfi -i sine=duration=1.6"


class ContainersTest(FFmpegTest):
    def test_every_container_gives_the_same_pictures(self) -> None:
        expected = self.round_trip(pattern(20), "-g 8")
        self.assertEqual(len(expected), 20)
        for output in ("out.mkv", "out.ts", "out.mov", f"out.{self.raw_suffix}"):
            with self.subTest(output):
                self.assertEqual(self.round_trip(pattern(20), "-g 8", output), expected)

    def test_fragments_and_segments(self) -> None:
        expected = self.round_trip(pattern(30), "-g 10")
        for options, output in (("-movflags frag_keyframe+empty_moov+delay_moov", "fragments.mp4"),
                                ("-hls_time 0.4 -hls_list_size 0", "ts.m3u8"),
                                ("-hls_time 0.4 -hls_list_size 0 -hls_segment_type fmp4", "mp4.m3u8"),
                                ("-seg_duration 0.4", "dash.mpd")):
            with self.subTest(output):
                self.encode(pattern(30), f"-g 10 {options}", output)
                self.assertEqual(self.digests(f"-i {self.folder / output}"), expected)
        self.assertEqual(self.digests("-i ts1.ts"), expected[10:20], "a segment plays by itself")

    def test_stream_copy_keeps_pictures_and_times(self) -> None:
        for first in ("mp4", "mkv", "ts"):
            self.encode(pattern(40), "-g 20 -sc_threshold 0", f"first.{first}")
            expected = self.frames(f"-i first.{first}")
            self.assertEqual([frame.milliseconds for frame in expected], list(range(0, 1600, 40)))
            for second in ("mp4", "mkv", "ts"):
                with self.subTest(f"{first} to {second}"):
                    log = self.ffmpeg(f"-i first.{first} -c copy second.{second}")
                    self.assertNotIn("monotonic", log)
                    self.assertEqual(self.frames(f"-i second.{second}"), expected)
                    self.assertEqual(self.key_frames(f"second.{second}"), [0, 20])
                    self.assert_timestamps_are_orderly(self.packets(f"second.{second}"))

    def test_stream_copy_to_raw(self) -> None:
        expected = self.round_trip(pattern(20), "-g 8")
        self.ffmpeg(f"-i out.mp4 -c copy out.{self.raw_suffix}")
        self.assertEqual(self.decode_with_all(f"out.{self.raw_suffix}"), expected)

    def test_raw_stream_keeps_its_frame_rate(self) -> None:
        raw = f"out.{self.raw_suffix}"
        self.encode(pattern(10), "-r 50", raw)
        self.assertEqual([frame.milliseconds for frame in self.frames(f"-i {raw}")][:4], [0, 20, 40, 60])

    def test_concat_demuxer_joins_separate_encodes(self) -> None:
        expected = self.round_trip(pattern(9), "-crf 24", "a.mp4")
        expected += self.round_trip(pattern(7, filters="negate"), "-crf 34", "b.mp4")
        (self.folder / "list.txt").write_text("file a.mp4\nfile b.mp4\n")
        self.ffmpeg("-f concat -i list.txt -c copy out.mp4")
        self.assertEqual(self.decode_with_all(), expected)

    def test_video_and_sound_start_together(self) -> None:
        for output in ("out.mp4", "out.mkv"):
            with self.subTest(output):
                self.encode(f"{pattern(40)} {SOUND}", "-c:a flac", output)
                self.assertEqual(float(self.stream(output)["start_time"]), 0)
                self.assertEqual([frame.milliseconds for frame in self.frames(f"-i {output}")],
                                 list(range(0, 1600, 40)))
                self.assert_timestamps_are_orderly(self.packets(output))

    def test_irregular_timestamps_survive(self) -> None:
        source = pattern(24, filters="settb=1/1000,setpts=N*40+N*N*3")
        for output in ("out.mp4", "out.mkv"):
            with self.subTest(output):
                self.encode(source, "-fps_mode passthrough -enc_time_base 1/1000", output)
                self.assertEqual([frame.milliseconds for frame in self.frames(f"-i {output}")],
                                 [n * 40 + n * n * 3 for n in range(24)])
                self.assert_timestamps_are_orderly(self.packets(output))

    def test_seeking_gives_the_pictures_of_a_linear_decode(self) -> None:
        for gop in ("", "-flags -cgop"):
            for output in ("out.mp4", "out.mkv", "out.ts"):
                self.encode(pattern(100), f"-g 20 -sc_threshold 0 {gop}", output)
                linear = self.digests(f"-i {output}")
                for first in (20, 27, 39, 41, 55):
                    with self.subTest(f"{output} {gop} from {first}"):
                        after_seek = self.digests(f"-ss {first / 25} -i {output}")
                        # MPEG-TS has no index: a seek lands between key frames, and decoding starts at a later one.
                        latest = first + 40 if output == "out.ts" else first
                        self.assertIn(100 - len(after_seek), range(first, latest + 1))
                        self.assertEqual(after_seek, linear[100 - len(after_seek):])

    def test_looping_flushes_the_decoder(self) -> None:
        once = self.round_trip(pattern(12))
        self.assertEqual(self.digests("-stream_loop 2 -i out.mp4"), once * 3)

    def test_rotation_survives(self) -> None:
        self.encode(pattern(3))
        self.encode("-display_rotation 90 -noautorotate -i out.mp4", output="turned.mp4")
        self.encode("-noautorotate -i turned.mp4", output="again.mp4")
        self.assertEqual([data["rotation"] for data in self.stream("again.mp4")["side_data_list"]], [90])
        self.encode("-i turned.mp4", output="upright.mp4")
        self.assertEqual([self.stream("upright.mp4")[side] for side in ("width", "height")], [96, 128])


class H266ContainersTest(FFmpegTest):
    def test_matroska_has_the_standard_codec_id_and_a_bare_record(self) -> None:
        for output in ("out.mkv", "out.mp4"):
            self.encode(pattern(2), output=output)
        self.assertIn(b"V_MPEGI/ISO/VVC", (self.folder / "out.mkv").read_bytes())
        record = self.probe("streams", "out.mkv", "-show_data")[0]["extradata"]
        self.assertRegex(record, r"^\s*00000000: ff")
        self.assertEqual(self.stream("out.mkv")["extradata_size"], self.stream("out.mp4")["extradata_size"])

    def test_a_raw_stream_gets_its_times_when_muxed(self) -> None:
        for gop in ("", "-flags -cgop", "-bf 0"):
            self.encode(pattern(40), f"-g 18 {gop}", "out.266")
            self.encode(pattern(40), f"-g 18 {gop}", "direct.mp4")
            for output in ("out.mp4", "out.mkv", "out.ts"):
                with self.subTest(f"{output} {gop}"):
                    self.ffmpeg(f"-i out.266 -c copy {output}")
                    self.assertEqual(self.frames(f"-i {output}"), self.frames("-i direct.mp4"))
                    self.assert_timestamps_are_orderly(self.packets(output))

    def test_a_raw_stream_starts_together_with_added_sound(self) -> None:
        self.encode(pattern(40), output="out.266")
        for output in ("out.mp4", "out.mkv"):
            with self.subTest(output):
                self.ffmpeg(f"-i out.266 {SOUND} -c:v copy -c:a flac {output}")
                starts = self.run_program("ffprobe", f"-v error -show_entries stream=start_time -of csv=p=0 {output}")
                self.assertEqual([float(start) for start in starts.stdout.split()], [0, 0])
                self.assert_timestamps_are_orderly(self.packets(output))

    def test_ours_is_the_default_decoder(self) -> None:
        self.encode(pattern(1))
        self.assertTrue(re.search(r"vvc \(custom\) ->", self.ffmpeg("-i out.mp4 -f null -")))
