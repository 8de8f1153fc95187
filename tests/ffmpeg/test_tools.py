"""Presets, tunes and random combinations of tools: every decoder must give the encoder's reconstruction."""

import functools
import random
import re
import shlex

from programs import ROOT, THOROUGH, FFmpegTest

FOOTAGE = shlex.quote(str(ROOT / "samples/clip.mp4"))
PIXEL_FORMATS = ("yuv420p", "yuv420p10le", "yuv422p", "yuv422p10le", "yuv444p", "yuv444p10le",
                 "gray", "gray10le", "gbrp")
EFFECTS = (
    "null",
    "rotate=n/40",
    "fade=in:0:8",
    "fade=out:1:7",
    "noise=alls=20:allf=t",
    # Flat shapes that repeat, as on a screen.
    "crop=40:96,lutyuv=y='bitand(val,192)':u='bitand(val,240)':v='bitand(val,240)',split=4,hstack=4",
)
# Beside the tools, these change what a stream holds.
OTHER_OPTIONS = ("ref", "open-gop", "aq-mode", "qg-size", "chroma-qp-offset", "ibc", "weightp", "cabac-init")


def documented_options() -> dict[str, list[str]]:
    """The values of the encoder's options for H.266 that have few of them, in the order of the reference."""
    reference = (ROOT / "docs/options.md").read_text().split("## Decoder")[0]
    options = {}
    for name, values, meaning in re.findall(r"^\| `(\S+)` \| (.+?) \| .+? \| (.+) \|$", reference, re.MULTILINE):
        if meaning.startswith("Extended format"):
            continue
        if limits := re.fullmatch(r"(-?\d+)\.\.(\d{1,3})", values):
            options[name] = [str(value) for value in range(int(limits[1]), int(limits[2]) + 1)]
        else:
            options[name] = values.split(", ")
    # The other lengths need more options to agree.
    options["subblock-merge-candidates"] = list("12345")
    return options


def tool_names() -> list[str]:
    names = list(documented_options())
    return names[names.index("ctu-size"):]


def random_options(chance: random.Random) -> str:
    options = documented_options()
    options["split-effort"] = ["0", "15", "30", "45"]
    chosen = [f"{name}={chance.choice(options[name])}" for name in (*tool_names(), *OTHER_OPTIONS)]
    rate = chance.choice(("lossless=1", f"qp={chance.randint(0, 63)}", *[f"crf={chance.randint(5, 45)}"] * 4))
    structure = f"bframes={chance.choice((0, 1, 3, 7))}:keyint={chance.choice((4, 256, 256))}"
    return ":".join((*chosen, rate, structure))


class ToolsTest(FFmpegTest):
    def setUp(self) -> None:
        super().setUp()
        self.ffmpeg(f"-i {FOOTAGE} -an -vf framestep=2,scale=160:96 -frames:v 7 -pix_fmt yuv420p footage.y4m")

    def check_combination(self, seed: int) -> None:
        chance = random.Random(seed)
        size = f"{2 * chance.randint(32, 80)}:{2 * chance.randint(32, 48)}"
        filters = f"{chance.choice(EFFECTS)},crop={size},format={chance.choice(PIXEL_FORMATS)}"
        preparation = f'-vf "{filters}" -frames:v {chance.randint(3, 7)}'
        options = random_options(chance)
        with self.subTest(seed=seed, preparation=preparation, options=options):
            self.encode(f"-i footage.y4m {preparation}", f"-custom-params hash=md5:{options}")
            decoded = self.decode_with_all()
            self.assertGreaterEqual(len(decoded), 3)
            if "lossless" in options:
                self.assertEqual(decoded, self.digests("-i footage.y4m", preparation))

    def test_every_preset_and_tune(self) -> None:
        options = documented_options()
        choices = [f"-preset {preset}" for preset in options["preset"]]
        choices += [f"-preset medium -tune {tune}" for tune in options["tune"]]
        for choice in choices:
            with self.subTest(choice):
                self.assertEqual(len(self.round_trip("-i footage.y4m -vf crop=96:64", choice)), 7)

    def test_lossless_with_the_largest_smallest_blocks(self) -> None:
        options = "-lossless 1 -intra-min-quad-size 64 -inter-min-quad-size 64"
        self.assertEqual(self.round_trip("-i footage.y4m", options), self.digests("-i footage.y4m"))

    def test_every_tool_option_changes_the_pictures(self) -> None:
        options = documented_options()
        # What some tools need before they come into play.
        conditions = {"implicit-mts": "-explicit-mts 0",
                      "sign-hiding": "-quantisation rdoq",
                      "cross-component-alf": "-vf format=gray,format=gbrp -frames:v 2 -chroma-qp-offset 12 -cclm 0"}

        @functools.cache
        def pictures(choice: str) -> list[str]:
            self.encode("-i footage.y4m -vf rotate=n/60",
                        f"-preset slower -crf 24 -split-effort 20 -bf 3 -ibc 0 {choice}")
            return self.digests("-i out.mp4")

        for name in tool_names():
            with self.subTest(name):
                condition = conditions.get(name, "")
                extremes = (options[name][0], options[name][-1])
                self.assertTrue(any(pictures(f"{condition} -{name} {value}") != pictures(condition)
                                    for value in extremes))

    def test_chosen_start_states_only_save_bytes(self) -> None:
        results = []
        for choose in (0, 1):
            pictures = self.round_trip(f"-i {FOOTAGE} -an -s 160x96", f"-crf 14 -cabac-init {choose}")
            results.append((pictures, self.video_bytes()))
        self.assertEqual(results[1][0], results[0][0])
        self.assertLess(results[1][1], results[0][1])

    def test_random_combinations(self) -> None:
        for seed in range(1000 if THOROUGH else 40):
            self.check_combination(seed)
