"""The encoder chooses each invention on real video, and block copy pays."""

import re
import statistics

from programs import THOROUGH, FFmpegTest, needs_shared, shared


def coaster(frames: int, size: str = "480:270") -> tuple[str, str]:
    """The input and the options that cut it."""
    return f"-i {shared('footage/davis_rollercoaster.mp4')}", f"-an -frames:v {frames} -vf scale={size}"


@needs_shared
class InventionsTest(FFmpegTest):
    def tool_counts(self) -> dict[str, int]:
        log = self.ffmpeg("-nostats -tool_stats 1 -i out.mp4 -f null -")
        return {name: int(count) for name, count in re.findall(r" (\w+)=(\d+)", log)}

    def test_camera_video_uses_every_tool_but_block_copy(self) -> None:
        source, cut = coaster(33)
        self.round_trip(source, f"{cut} -preset medium")
        counts = self.tool_counts()
        for tool in ("wide_angle", "wide_angle_8to1", "mpm_hit", "mpm_remainder", "affine", "sbtmvp", "qp_delta"):
            self.assertGreater(counts[tool], 0, tool)
        self.assertEqual((counts["ibc"], counts["ibc_corrected"], counts["planar_motion"]), (0, 0, 0))

    def test_the_decoders_agree_for_every_option_value(self) -> None:
        source, cut = coaster(33) if THOROUGH else coaster(5, "208:120")
        values = {"affine": "0 1", "sbtmvp": "0 1", "subblock-merge-candidates": "1 2 3 4 5",
                  "qg-size": "8 16 32 64 128",
                  "aq-strength": "0 3", "aq-mode": "off qp deadzone", "ibc": "0 1"}
        cases = [f"-{name} {value}" for name, listed in values.items() for value in listed.split()]
        for options in (*cases, "-affine 0 -sbtmvp 0", "-sbtmvp 0 -subblock-merge-candidates 0"):
            with self.subTest(options):
                self.round_trip(source, f"{cut} -preset {'medium' if THOROUGH else 'faster'} {options}")

    def test_block_copy_shrinks_text_and_is_found_by_itself(self) -> None:
        source, cut = f"-i {shared('footage/pager.png')}", "crop=1280:720:0:0,format=yuv420p"
        results = {}
        for ibc in ("0", "1", "auto"):
            self.round_trip(source, f"-vf {cut} -preset medium -qp 27 -ibc {ibc}")
            self.assertEqual(self.tool_counts()["ibc"] > 0, ibc != "0")
            results[ibc] = self.video_bytes(), statistics.fmean(self.psnr(source, filters=cut))
        self.assertLess(results["1"][0], 0.7 * results["0"][0])
        self.assertGreaterEqual(results["1"][1], results["0"][1])
