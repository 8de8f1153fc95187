"""scripts/encode-in-pieces. Most encodes are lossless, so that each frame can be told from all others."""

import os
import shlex
import shutil
import signal
import subprocess
import time
import unittest
from fractions import Fraction
from pathlib import Path

import test_metadata
from programs import PROGRAMS, ROOT, TIMEOUT, FFmpegTest, needs_shared, pattern, scenes, shared

SCRIPT = ROOT / "scripts/encode-in-pieces"
SIZE = "64x48"
LOSSLESS = "-preset ultrafast -lossless 1 -threads 1"
SOUND = "-f lavfi -i sine=duration=3"
ODD_NAME = "-a b'c\"d\n{} {#} {=1=} %d $(false); e:f?#\\ é"

# As ssh does, joins its arguments and gives them to a shell elsewhere: here, in the folder named like the host.
MOCK_SSH = """\
cd "$(dirname "$0")/$1" || exit 255
shift
exec env -i PATH="$PWD:/usr/bin:/bin" TMPDIR="$PWD" sh -c "$*"
"""


@unittest.skipUnless(shutil.which("parallel"), "needs GNU Parallel")
class PiecesTest(FFmpegTest):
    def command(self, arguments: str) -> list[str]:
        return [str(SCRIPT), "--ffmpeg", str(PROGRAMS / "ffmpeg"), "--piece-seconds", "0.7", *shlex.split(arguments)]

    def in_pieces(self, arguments: str, succeed: bool = True) -> str:
        """Returns the log."""
        done = subprocess.run(self.command(arguments), cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, timeout=TIMEOUT, check=False)
        self.assertEqual(done.returncode == 0, succeed, done.stderr)
        self.assertNotIn("Traceback", done.stderr)
        return done.stderr

    def write_script(self, name: str, text: str) -> str:
        path = self.folder / name
        path.write_text(f"#!/bin/sh\n{text}")
        path.chmod(0o755)
        return shlex.quote(str(path))

    def wrapped_ffmpeg(self, name: str, before_a_piece: str) -> str:
        """An FFmpeg that notes each piece in a file beside it, and then runs some shell code."""
        return self.write_script(name, f"""\
case "$*" in */piece) echo >>"$0.pieces"; count=$(wc -l <"$0.pieces"); {before_a_piece};; esac
LD_LIBRARY_PATH={shlex.quote(os.environ.get("LD_LIBRARY_PATH", ""))} exec {shlex.quote(str(PROGRAMS / "ffmpeg"))} "$@"
""")

    def pieces_begun_by(self, name: str) -> int:
        notes = self.folder / f"{name}.pieces"
        return notes.read_text().count("\n") if notes.exists() else 0

    def host(self, name: str, before_a_piece: str = ":") -> str:
        """Makes a mock host, and returns the option that reaches such hosts."""
        (self.folder / name).mkdir()
        self.wrapped_ffmpeg(f"{name}/quintet-ffmpeg", before_a_piece)
        return f"--ssh {shlex.quote(self.write_script('ssh', MOCK_SSH))}"

    def three_scenes(self, name: str = "in.mp4") -> None:
        self.ffmpeg(f"{scenes(27, 30, 26, size=SIZE)} {SOUND} -vf noise=alls=4:allf=t -c:v mpeg4 -q 2 -bf 2 {name}")

    def lead_of_sound(self, name: str) -> float:
        """Seconds from a fixed packet of the sound to the first frame; the first packet may be marked for skipping."""
        sound = self.probe("packets", name, "-select_streams a:0")[3]
        return float(self.probe("frames", name)[0]["best_effort_timestamp_time"]) - float(sound["pts_time"])

    def assert_same_frames(self, source: str, output: str, sound: bool = True) -> None:
        expected, found = self.frames(f"-i {source}", clean=False), self.frames(f"-i {output}")
        self.assertEqual([frame.digest for frame in found], [frame.digest for frame in expected])
        for ours, theirs in zip(found, expected):
            self.assertAlmostEqual(ours.milliseconds - found[0].milliseconds,
                                   theirs.milliseconds - expected[0].milliseconds, delta=1)
        if sound:
            self.assertAlmostEqual(self.lead_of_sound(output), self.lead_of_sound(source), delta=0.002)
        self.assertFalse((self.folder / f"{output}.pieces").exists())

    def test_pieces_begin_at_scene_changes(self) -> None:
        self.three_scenes()
        for codec, output in ("custom", "out.mp4"), ("custom_ext", "out.mkv"):
            with self.subTest(codec):
                self.assertIn("83 frames in 3 pieces", self.in_pieces(f"in.mp4 {output} -- -c:v {codec} {LOSSLESS}"))
                self.assert_same_frames("in.mp4", output)
                self.assertEqual(self.key_frames(output), [0, 27, 57])
                self.assertEqual(self.stream(output)["codec_name"], {"custom": "vvc"}.get(codec, codec))

    def test_awkward_sources_here_and_on_a_host(self) -> None:
        ssh = self.host("far")
        uneven = pattern(70, SIZE, "settb=1/1000,setpts=400+N*30+mod(N*N\\,23)+900*gte(N\\,30)")
        for name, making in {
            "open.ts": f"{pattern(70, SIZE)} {SOUND} -c:v mpeg2video -bf 2 -g 45 -output_ts_offset 1000",
            "program.mpg": f"{pattern(70, SIZE)} -itsoffset 0.3 {SOUND} -c:v mpeg2video -bf 2 -g 15",
            "uneven.mkv": f"{uneven} {SOUND} -fps_mode passthrough -enc_time_base 1/1000 -c:v custom -preset ultrafast "
                          "-g 20 -flags -cgop -c:a flac",
            "ntsc.y4m": f"-r 60000/1001 {pattern(70, SIZE, 'setparams=range=pc')}",
        }.items():
            with self.subTest(name):
                self.ffmpeg(f"{making} {name}")
                log = self.in_pieces(f"{name} out.mp4 --overwrite --piece-seconds 0.3 {ssh} --sshlogin 1/:,1/far "
                                     f"-- {LOSSLESS} -g 25 -sc_threshold 0")
                self.assertIn("70 frames in 3 pieces", log)
                self.assertNotIn("warning", log)
                self.assert_same_frames(name, "out.mp4", sound=SOUND in making)
                self.assertEqual(self.key_frames(), [0, 25, 50])
                self.assertEqual(self.stream().get("color_range") == "pc", "range=pc" in making)
        self.assertGreaterEqual(self.pieces_begun_by("far/quintet-ffmpeg"), 4)

    def test_a_source_whose_clock_and_size_jump(self) -> None:
        for name, size, clock in ("a.ts", SIZE, 500), ("b.ts", "48x32", 20):
            self.ffmpeg(f"{pattern(40, size)} -c:v mpeg2video -output_ts_offset {clock} {name}")
        (self.folder / "in.ts").write_bytes(b"".join((self.folder / name).read_bytes() for name in ("a.ts", "b.ts")))
        options = f"{LOSSLESS} -g 28 -sc_threshold 0"
        self.ffmpeg(f"-i in.ts -fps_mode passthrough -c:v custom {options} single.mkv")
        self.in_pieces(f"in.ts out.mkv {self.host('far')} --sshlogin far -- {options}")
        self.assert_same_frames("single.mkv", "out.mkv", sound=False)

    def test_all_that_goes_with_the_video_is_kept(self) -> None:
        (self.folder / "words.srt").write_text("1\n00:00:01,000 --> 00:00:01,500\nHello\n")
        (self.folder / "tags.txt").write_text(";FFMETADATA1\ntitle=Film\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=9\n"
                                              "title=One\n")
        colour = ("format=yuv420p10,setsar=4/3,"
                  "setparams=color_primaries=bt2020:color_trc=smpte2084:colorspace=bt2020nc")
        self.ffmpeg(f"{pattern(40, SIZE, colour)} {SOUND} -i words.srt -i tags.txt -map 0 -map 1 -map 1 -map 2 "
                    "-map_metadata 3 -c:v ffv1 -c:a flac -c:s srt -metadata:s:v language=fin "
                    "-metadata:s:a:1 language=deu upright.mkv")
        self.ffmpeg("-display_rotation 90 -i upright.mkv -map 0 -c copy in.mkv")
        log = self.in_pieces(f"in.mkv out.mp4 {self.host('far')} --sshlogin far -- {LOSSLESS} -g 20 -c:a:1 aac")
        self.assertNotIn("warning", log)
        self.assert_same_frames("in.mkv", "out.mp4")
        facts = self.ffmpeg("-i out.mp4", succeed=False)
        for fact in (r"title +: Film", r"Chapter #0:0: start 0.0+, end 0.90+", r"title +: One", r"\(fin\): Video: vvc",
                     r"yuv420p10le\(tv, bt2020nc/bt2020/smpte2084", r"48x64.*SAR 3:4", r"Audio: flac",
                     r"\(deu\): Audio: aac", r"Subtitle: mov_text"):
            self.assertRegex(facts, fact)

    def test_hdr_data_and_captions_pass_through_a_host(self) -> None:
        maker = test_metadata.MetadataTest()
        maker.folder = self.folder
        self.ffmpeg(f"{maker.tagged_source(40)} -c copy in.mp4")
        self.in_pieces(f"in.mp4 out.mkv {self.host('far')} --sshlogin far -- -preset ultrafast -g 20")
        self.assertEqual(self.pieces_begun_by("far/quintet-ffmpeg"), 2)
        for record in self.stream("out.mkv"), self.probe("frames", "out.mkv")[-1]:
            self.assertEqual(test_metadata.side_data(record, "Content light")[0]["max_content"], 1000)
            red = Fraction(test_metadata.side_data(record, "Mastering display")[0]["red_x"])
            self.assertAlmostEqual(float(red), 0.68, places=4)
        self.assertTrue(all(test_metadata.side_data(frame, "A53") for frame in self.probe("frames", "out.mkv")))

    def test_odd_names_stay_names(self) -> None:
        self.three_scenes()
        ssh = self.host("far")
        (folder := self.folder / ODD_NAME).mkdir()
        (self.folder / "in.mp4").rename(self.folder / f"{ODD_NAME}.mp4")
        (self.folder / "far/quintet-ffmpeg").rename(self.folder / f"far/x{ODD_NAME}")
        (folder / ODD_NAME).symlink_to(PROGRAMS / "ffmpeg")
        names = shlex.join([f"{ODD_NAME}.mp4", f"{ODD_NAME}/{ODD_NAME}.mkv", f"--remote-ffmpeg=x{ODD_NAME}",
                            f"--ffmpeg={folder / ODD_NAME}"])
        self.in_pieces(f"{names} {ssh} --sshlogin 1/:,1/far -- {LOSSLESS}")
        self.assertGreater(self.pieces_begun_by(f"far/x{ODD_NAME}"), 0)
        self.assertEqual(len(list((self.folder / "far").iterdir())), 2, "the host is left clean")
        self.assert_same_frames(shlex.quote(f"file:{ODD_NAME}.mp4"), shlex.quote(str(folder / f"{ODD_NAME}.mkv")))

    def test_a_killed_worker_and_a_lost_host_cost_only_their_pieces(self) -> None:
        self.three_scenes()
        ffmpeg = self.wrapped_ffmpeg("ffmpeg", '[ $count != 1 ] || { kill -KILL $PPID; exit; }')
        ssh = self.host("far", 'mv "$PWD" "$PWD.lost"; exit 255')
        log = self.in_pieces(f"in.mp4 out.mp4 --ffmpeg {ffmpeg} {ssh} --sshlogin 1/:,1/far -- {LOSSLESS}")
        self.assertIn("far is left out", log)
        self.assertEqual(self.pieces_begun_by("ffmpeg"), 1 + 3)
        self.assert_same_frames("in.mp4", "out.mp4")

    def test_an_interrupted_run_resumes_unless_something_has_changed(self) -> None:
        self.three_scenes()
        ffmpeg = self.wrapped_ffmpeg("ffmpeg", f'[ $count != 3 ] || {{ echo $$ >"$0.pid"; exec sleep {TIMEOUT}; }}')
        arguments = f"in.mp4 out.mp4 --ffmpeg {ffmpeg} --jobs 1 -- {LOSSLESS}"
        with subprocess.Popen(self.command(arguments), cwd=self.folder, stderr=subprocess.DEVNULL) as process:
            self.addCleanup(process.terminate)
            while process.poll() is None and not (self.folder / "ffmpeg.pid").exists():
                time.sleep(0.05)
            second_run = self.in_pieces(arguments, succeed=False)
            process.terminate()
        self.assertIn("another run", second_run)
        self.assertEqual(process.returncode, 128 + signal.SIGTERM)
        self.assertFalse((self.folder / "out.mp4").exists())
        self.assertFalse(Path("/proc", (self.folder / "ffmpeg.pid").read_text().strip(), "cwd").exists())

        self.assertIn("the options changed", self.in_pieces(f"{arguments} -g 9", succeed=False))
        for name, words in ("in.mp4", "the input changed"), ("out.mp4.pieces/plan.json", "is damaged"):
            intact = (path := self.folder / name).read_bytes()
            path.write_bytes(intact.replace(b"Lavf", b"lavf").replace(b"27, 57]", b"28, 57]"))
            self.assertIn(words, self.in_pieces(arguments, succeed=False))
            path.write_bytes(intact)
        shutil.copytree(self.folder / "out.mp4.pieces", self.folder / "anew.mp4.pieces")
        os.truncate(self.folder / "out.mp4.pieces/00001.mp4", 1000)
        self.assertIn("3 pieces, 1 finished", self.in_pieces(arguments))
        self.assertEqual(self.pieces_begun_by("ffmpeg"), 3 + 2)
        self.assert_same_frames("in.mp4", "out.mp4")
        self.assertIn("in 1 piece\n", self.in_pieces(f"in.mp4 anew.mp4 --restart --piece-seconds 9 -- {LOSSLESS}"))

    def test_errors_name_their_cause_and_leave_no_output(self) -> None:
        self.ffmpeg(f"{pattern(6, SIZE)} {SOUND} -c:v ffv1 -c:a wavpack in.mkv")
        (self.folder / "text.mp4").write_text("no video")
        for arguments, words in {
            "in.mkv out.mkv -- -pass 1": "'pass' cannot work on pieces",
            "in.mkv out.mkv -- -ss 1": "'ss' cannot work on pieces",
            "in.mkv out.mkv -- -custom-params crf=9:vbv-maxrate=5": "'vbv-maxrate' cannot work on pieces",
            "in.mkv out.mkv -- -c:v mpeg4": "custom or custom_ext",
            "in.mkv out.mkv -- -preset quick": "veryslow",
            "in.mkv out.mp4 -- -preset ultrafast": "add -c:a",
            f"in.mkv out.mkv --restart -- {LOSSLESS} -vf framestep=2": "3 frames instead of 6",
            f"in.mkv out.mkv --restart {self.host('far')} --sshlogin far --remote-ffmpeg absent": "no host can encode",
            "in.mkv in.mkv --overwrite": "overwrite the input",
            "in.mkv text.mp4": "--overwrite",
            "text.mp4 out.mkv": "cannot read the input",
        }.items():
            with self.subTest(arguments):
                self.assertIn(words, self.in_pieces(arguments, succeed=False))
                self.assertEqual([path for path in self.folder.glob("out.*") if path.is_file()], [])
        self.assertEqual((self.folder / "text.mp4").read_text(), "no video")

    @needs_shared
    def test_footage_is_within_two_per_cent_of_a_single_run(self) -> None:
        self.ffmpeg(f"-i {shared('footage/bikes.mp4')} -vf scale=320:136 in.y4m")
        self.encode("-i in.y4m", "-preset ultrafast", "single.mp4")
        log = self.in_pieces("in.y4m out.mp4 --piece-seconds 1 -- -preset ultrafast")
        self.assertIn("250 frames in 5 pieces", log)
        self.assertEqual(self.key_frames(), self.key_frames("single.mp4"))
        self.assertAlmostEqual(self.video_bytes() / self.video_bytes("single.mp4"), 1, delta=0.02)
        ours, theirs = self.psnr("-i in.y4m"), self.psnr("-i in.y4m", "single.mp4")
        self.assertLess(max(single - piece for piece, single in zip(ours, theirs, strict=True)), 2)
