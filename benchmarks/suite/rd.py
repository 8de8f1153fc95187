"""Calls bench/rd of the shared folder, which measures BD-rate and CPU time beside the peers, and reads its results."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from .workbench import BenchmarkError, Workbench, run

LINE = re.compile(r"([* ]) (\w+:.*?) +(\d+\.\d\d) +(-?\d+\.\d|nan) +(-?\d+\.\d|nan)")
YARDSTICK = "x265:medium"


@dataclass(frozen=True)
class Standing:
    measured: bool  # In this run, rather than stored.
    time: float  # As a multiple of the yardstick's.
    psnr_bd_rate: float | None  # Against the anchor; None where the two share too little of their range of quality.
    ssim_bd_rate: float | None


def parse(output: str) -> dict[str, Standing]:
    """The standing of each "family:preset[:options]", fastest first."""
    def figure(text: str) -> float | None:
        return None if text == "nan" else float(text)

    return {found[2]: Standing(found[1] == "*", float(found[3]), figure(found[4]), figure(found[5]))
            for line in output.splitlines() if (found := LINE.fullmatch(line))}


def clips_by_set(bench: Workbench) -> dict[str, list[str]]:
    sets: dict[str, list[str]] = {}
    for line in (bench.shared / "bench/clips.tsv").read_text().splitlines():
        if not line.startswith("#"):
            clip, set_name = line.split("\t")[:2]
            sets.setdefault(set_name, []).append(clip)
    return sets


def require_known(kind: str, names: tuple[str, ...], known: list[str]) -> None:
    if unknown := [name for name in names if name not in known]:
        raise BenchmarkError(f"there is no {kind} {unknown[0]}, only {', '.join(known)}")


def require_known_clips(bench: Workbench, clips: tuple[str, ...]) -> None:
    require_known("clip", clips, [clip for members in clips_by_set(bench).values() for clip in members])


def compare(bench: Workbench, encoders: list[str], clips: list[str], points: Path,
            anchor: str = YARDSTICK) -> dict[str, Standing]:
    """Measures the encoders, adds their points to that file, and ranks all that it then holds."""
    folder = bench.shared / "bench"
    output = run([folder / "rd", "--ffmpeg", bench.ffmpeg_program, "--clips", folder / "clips.tsv",
                  "--set", ",".join(clips), "--anchor", anchor, "--save", "--peers", points, *encoders]).stdout
    standings = parse(output)
    if missing := [encoder for encoder in encoders if encoder not in standings]:
        raise BenchmarkError(f"rd printed no line for {missing[0]}:\n{output}")
    return standings


def stream_sizes(points: Path) -> dict[str, list[int]]:
    """For each encoder in a file of points, the bytes of all its streams."""
    return {encoder: [point["bytes"] for clip in clips.values() for point in clip["points"]]
            for encoder, clips in json.loads(points.read_text()).items()}
