"""Colour, shape, HDR10, captions, user data and regions of interest."""

import struct

from programs import FFmpegTest, Record, pattern

UUID = bytes(range(1, 17))
CAPTION = bytes([0xFC, 0x94, 0x2C, 0xFC, 0xC8, 0xE9])
SEI_MESSAGES = {
    4: b"\xb5\x00\x31GA94\x03\x42\xff" + CAPTION + b"\xff",
    5: UUID + b"hello",
    137: struct.pack(">8H2I", 13250, 34500, 7500, 3000, 34000, 16000, 15635, 16450, 10_000_000, 50),
    144: struct.pack(">2H", 1000, 400),
}


def escaped(payload: bytes) -> bytes:
    result = bytearray()
    for byte in payload:
        if result[-2:] == b"\0\0" and byte <= 3:
            result.append(3)
        result.append(byte)
    return bytes(result)


def side_data(frame: Record, kind: str) -> list[Record]:
    return [data for data in frame.get("side_data_list", []) if kind in data["side_data_type"]]


class MetadataTest(FFmpegTest):
    """Raw streams have no container to carry the facts for them."""

    def setUp(self) -> None:
        super().setUp()
        self.raw = f"out.{self.raw_suffix}"

    def tagged_source(self, frames: int) -> str:
        """Input arguments for frames with side data: no filter makes any, so SEI messages are spliced into a stream."""
        self.ffmpeg(f"{pattern(1)} -c:v custom -preset veryfast plain.266")
        stream = (self.folder / "plain.266").read_bytes()
        messages = b"".join(bytes([kind, len(payload)]) + payload for kind, payload in SEI_MESSAGES.items())
        sei = b"\0\0\1\0\xb9" + escaped(messages + b"\x80")
        picture = stream.rindex(b"\0\0\1")
        (self.folder / "tagged.266").write_bytes((stream[:picture] + sei + stream[picture:]) * frames)
        return "-i tagged.266"

    def test_colour(self) -> None:
        for values in (("pc", "bt709", "iec61966-2-1", "bt470bg", "center"),
                       ("tv", "bt2020", "smpte2084", "bt2020nc", "topleft")):
            with self.subTest(values):
                tags = "setparams=range={}:color_primaries={}:color_trc={}:colorspace={}:chroma_location={}"
                self.encode(pattern(2, filters=tags.format(*values)), output=self.raw)
                frame = self.probe("frames", self.raw)[1]
                keys = ("color_range", "color_primaries", "color_transfer", "color_space", "chroma_location")
                self.assertEqual(tuple(frame[key] for key in keys), values)

    def test_sample_aspect_ratio(self) -> None:
        for ratio in ("1:1", "40:33", "16:15"):
            with self.subTest(ratio):
                self.encode(pattern(2, filters=f"setsar={ratio.replace(':', '/')}"), output=self.raw)
                self.assertEqual(self.probe("frames", self.raw)[0]["sample_aspect_ratio"], ratio)

    def test_hdr10_is_in_every_key_frame(self) -> None:
        self.encode(self.tagged_source(8), "-g 4 -sc_threshold 0", self.raw)
        second_key = int([packet for packet in self.packets(self.raw) if "K" in packet["flags"]][1]["pos"])
        (self.folder / self.raw).write_bytes((self.folder / self.raw).read_bytes()[second_key:])
        frames = self.probe("frames", self.raw)
        self.assertEqual(len(frames), 4)
        for frame in frames:
            [display], [light] = side_data(frame, "Mastering display"), side_data(frame, "Content light")
            self.assertEqual([display[key] for key in ("red_x", "green_y", "blue_x", "white_point_y", "min_luminance")],
                             ["34000/50000", "34500/50000", "7500/50000", "16450/50000", "50/10000"])
            self.assertEqual([light["max_content"], light["max_average"]], [1000, 400])

    def test_captions_and_user_data_stay_with_their_frames(self) -> None:
        source = self.tagged_source(6)
        drop = "sidedata=delete:A53_CC:enable='mod(n,3)',sidedata=delete:SEI_UNREGISTERED:enable='not(eq(n,4))'"
        for output in (self.raw, "out.mp4", "out.m3u8"):
            with self.subTest(output):
                self.encode(source, f'-vf "{drop}"', output)
                frames = self.probe("frames", output)
                self.assertEqual([len(side_data(frame, "A53")) for frame in frames], [1, 0, 0, 1, 0, 0])
                self.assertEqual([len(side_data(frame, "User Data Unreg")) for frame in frames], [0, 0, 0, 0, 1, 0])
        stream = (self.folder / self.raw).read_bytes()
        self.assertEqual([stream.count(CAPTION), stream.count(UUID + b"hello")], [2, 1])

    def test_captions_and_user_data_can_be_left_out(self) -> None:
        self.encode(self.tagged_source(2), "-a53cc 0 -udu_sei 0", self.raw)
        stream = (self.folder / self.raw).read_bytes()
        self.assertEqual([stream.count(CAPTION), stream.count(UUID)], [0, 0])

    def test_a_region_of_interest_gets_better(self) -> None:
        source = pattern(4, "256x128", "noise=alls=20")
        halves = []
        for options in ("", "-vf addroi=0:0:128:128:-0.2"):
            self.round_trip(source, f"-crf 32 {options}")
            halves.append([self.psnr(source, filters=f"crop=128:128:{x}:0")[0] for x in (0, 128)])
        self.assertGreater(halves[1][0], halves[0][0] + 3)
        self.assertAlmostEqual(halves[1][1], halves[0][1], delta=1)
