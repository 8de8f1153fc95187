"""Compression and CPU time beside the peers."""

import shutil
from collections.abc import Iterator

from .. import rd
from ..table import Row, Table, Unit
from ..workbench import BenchmarkError, Workbench

PRESETS = {"camera": ("ultrafast", "superfast", "veryfast", "faster", "fast", "medium", "slow"),
           "hd": ("medium",),
           "screen": ("medium",)}
FAMILIES = {"camera": ("custom",), "hd": ("custom",), "screen": ("custom", "custom_ext")}
NAMES = {"custom": "Quintet", "custom_ext": "Quintet, extended format", "svt": "SVT-AV1", "vvenc": "VVenC"}
COLUMNS = {"Encoder": Unit.KEY, "Preset": Unit.KEY, "CPU time": Unit.RATIO, "PSNR BD-rate": Unit.PERCENT,
           "SSIM BD-rate": Unit.PERCENT, "Figures": Unit.TEXT}


def row_of(encoder: str, standing: rd.Standing) -> Row:
    family, preset = encoder.split(":", 1)
    return [NAMES.get(family, family), preset, standing.time, standing.psnr_bd_rate, standing.ssim_bd_rate,
            "measured" if standing.measured else "stored"]


def measure_set(bench: Workbench, name: str, clips: list[str], presets: tuple[str, ...]) -> Table:
    points = bench.folder / f"points-{name}.json"
    shutil.copyfile(bench.shared / "bench/peers.json", points)
    standings = rd.compare(bench, [f"{family}:{preset}" for family in FAMILIES[name] for preset in presets], clips,
                           points)
    caption = (f"Against x265 medium, on {', '.join(clips)}. Stored rows were not measured in this run, and their "
               "times may come from another processor.")
    return Table(f"compression-{name}", caption, COLUMNS, [row_of(*item) for item in standings.items()])


def measure(bench: Workbench, *, sets: tuple[str, ...] = tuple(PRESETS), clips: tuple[str, ...] = (),
            presets: tuple[str, ...] = ()) -> Iterator[Table]:
    """BD-rate and CPU time beside the peers: ultrafast to slow on the camera set, medium on the others."""
    rd.require_known("set", sets, list(PRESETS))
    rd.require_known_clips(bench, clips)
    members = rd.clips_by_set(bench)
    chosen = {name: [clip for clip in members[name] if clip in clips or not clips] for name in sets}
    if not any(chosen.values()):
        raise BenchmarkError(f"none of the clips is in the set {' or '.join(sets)}")
    for name in sets:
        if chosen[name]:
            yield measure_set(bench, name, chosen[name], presets or PRESETS[name])
