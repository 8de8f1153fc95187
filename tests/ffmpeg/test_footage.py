"""Real video. By default a few small pictures of each clip; with QUINTET_THOROUGH=1, the first 100 at full size."""

from programs import SHARED, THOROUGH, FFmpegTest, least_buffer_fullness, needs_shared, shared

FRAMES = 100 if THOROUGH else 10


def videos() -> list[str]:
    """Input arguments for each video. FFmpeg's own decoder reads the H.266 ones."""
    assert SHARED
    paths = sorted(path for path in (SHARED / "footage").iterdir() if path.suffix != ".png")
    return [f"{'-c:v vvc' if path.suffix == '.266' else ''} -i {shared(f'footage/{path.name}')}" for path in paths]


@needs_shared
class FootageTest(FFmpegTest):
    def test_every_video_goes_to_mp4_and_matroska(self) -> None:
        crop = "" if THOROUGH else "-vf \"crop='min(iw,416)':'min(ih,240)'\""
        options = f"-an -fps_mode passthrough -frames:v {FRAMES} {crop}"
        for source in videos():
            with self.subTest(source):
                in_mp4 = self.round_trip(source, options, "out.mp4")
                self.assertEqual(len(in_mp4), len(self.digests(source, f"-frames:v {FRAMES}")))
                self.assertEqual(self.round_trip(source, options, "out.mkv"), in_mp4)

    def test_sound_and_picture_stay_in_sync(self) -> None:
        source = f"-t {100 if THOROUGH else 2} -i {shared('footage/movie-hello.mp4')}"

        def times(name: str) -> list[float]:
            """Of each picture, from the start of the sound."""
            sound = self.run_program("ffprobe", f"-v error -select_streams a:0 -show_entries packet=pts_time"
                                                f" -of default=nw=1:nk=1 {name}").stdout.split()
            return sorted(float(packet["pts_time"]) - float(sound[0]) for packet in self.packets(name))

        expected = times(shared("footage/movie-hello.mp4"))
        for output in ("out.mp4", "out.mkv"):
            with self.subTest(output):
                self.encode(source, "-vf scale=320:-2 -fps_mode passthrough -enc_time_base demux -c:a copy", output)
                actual = times(output)
                self.assertGreater(len(actual), 40)
                self.assertLess(max(abs(a - b) for a, b in zip(actual, expected)), 0.002)

    def test_cuts_get_keys_and_the_buffer_holds(self) -> None:
        self.encode(f"-i {shared('footage/bikes.mp4')}", "-vf scale=320:-2 -crf 18 -maxrate 80k -bufsize 80k")
        self.assertEqual(self.key_frames(), [0, 30, 76, 137, 187, 242])
        self.assertGreaterEqual(least_buffer_fullness(self.packets(), 80_000, 80_000), 0)
