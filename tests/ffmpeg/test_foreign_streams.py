"""Conformance streams, which other encoders made, through FFmpeg's parser, muxers and seeking."""

from programs import SHARED, FFmpegTest, needs_shared, shared

# One for each thing that the glue must pass on: formats, cropping, changes of size, leading pictures.
STREAMS = ("8b400_A_Bytedance_2", "10b422_B_Sony_5", "8b444_A_Kwai_2", "CodingToolsSets_E_Tencent_1", "RAP_A_HHI_1",
           "RAP_B_HHI_1", "GDR_A_ERICSSON_2", "RPR_A_Alibaba_4")


@needs_shared
class ForeignStreamsTest(FFmpegTest):
    def test_digests(self) -> None:
        assert SHARED
        digests = {name: digest for digest, name in map(str.split, (SHARED / "conformance/md5.txt").open())}
        for name in STREAMS:
            with self.subTest(name):
                done = self.run_program("ffmpeg", f"-v error -c:v custom -i {shared(f'conformance/{name}.bit')}"
                                                  " -fps_mode passthrough -noautoscale -f md5 -")
                self.assertEqual(done.stdout.strip(), f"MD5={digests[f'{name}.bit']}")

    def test_starting_at_any_random_access_point(self) -> None:
        assert SHARED
        for name in ("RAP_B_HHI_1", "GDR_B_NOKIA_2"):
            source = shared(f"conformance/{name}.bit")
            linear = self.digests(f"-i {source}")
            self.ffmpeg(f"-i {source} -c copy -copyinkf out.mp4")
            # Close to the end, a gradual refresh would not finish.
            keys = [index for index, packet in enumerate(self.packets()[:-10]) if "K" in packet["flags"]][1:]
            self.assertTrue(keys)
            for key in keys:
                with self.subTest(f"{name} from packet {key}"):
                    self.ffmpeg(f"-i out.mp4 -c copy -bsf:v \"noise=drop='lt(n,{key})'\" late.266")
                    late = self.digests("-i late.266")
                    self.assertTrue(late)
                    self.assertEqual(late, linear[-len(late):])
