"""Clips and streams to measure on. Each is made once in a run, from the shared footage."""

import filecmp
from pathlib import Path

from .workbench import BenchmarkError, Workbench, run

LOW_DELAY = "RitualDance_1920x1080_60_10_420_32_LD.266"
RANDOM_ACCESS = "RitualDance_1920x1080_60_10_420_37_RA.266"
FULL_HD = "1920x1080"
PIXEL_FORMATS = {8: "yuv420p", 10: "yuv420p10le"}
# Two groups of 32 pictures and the key picture.
OWN_STREAM_FRAMES = 65


def write_clip(bench: Workbench, path: Path, *arguments: str | Path) -> Path:
    if not path.exists():
        run(bench.ffmpeg(*arguments, "-fps_mode", "passthrough", "-strict", "unofficial", path))
    return path


def clip(bench: Workbench, size: str, frames: int, depth: int = 8) -> Path:
    """The start of RitualDance as a Y4M file."""
    return write_clip(bench, bench.folder / f"dance-{size}-{frames}-{depth}.y4m",
                      "-c:v", "custom", "-i", excerpt(bench, LOW_DELAY, frames),
                      "-s", size, "-pix_fmt", PIXEL_FORMATS[depth])


def tiled(bench: Workbench, source: Path) -> Path:
    """Four copies of each picture in one, so that the work for each pixel stays the same."""
    return write_clip(bench, source.with_stem(f"{source.stem}-tiled"),
                      "-i", source, "-vf", "split=4,xstack=grid=2x2")


def looped(source: Path, times: int) -> Path:
    header, pictures = source.read_bytes().split(b"\n", 1)
    path = source.with_stem(f"{source.stem}-looped-{times}")
    with path.open("wb") as file:
        file.writelines([header, b"\n", *[pictures] * times])
    return path


def excerpt(bench: Workbench, name: str, frames: int) -> Path:
    """The start of a stream, cut off so that no decoder can work ahead into pictures that do not count."""
    path = bench.folder / f"{frames}-{name}"
    if not path.exists():
        run(bench.ffmpeg("-i", bench.shared / "footage" / name, "-c", "copy", "-frames:v", str(frames), path))
    return path


def own_stream(bench: Workbench, frames: int) -> Path:
    """Our 8-bit 1080p output at the default settings. A long one repeats a short one, which is cheaper to make."""
    repeats = -(-frames // OWN_STREAM_FRAMES)
    source = clip(bench, FULL_HD, frames // repeats)
    once = source.with_suffix(".own.266")
    if not once.exists():
        run(bench.encode(source, once, "medium", threads=0))
    path = bench.folder / f"own-{frames}.266"
    path.write_bytes(once.read_bytes() * repeats)
    return path


def streams_to_decode(bench: Workbench, frames: int) -> dict[str, Path]:
    return {"RitualDance, low delay, 10 bits": excerpt(bench, LOW_DELAY, frames),
            "RitualDance, random access, 10 bits": excerpt(bench, RANDOM_ACCESS, frames),
            "Quintet medium, 8 bits": own_stream(bench, frames)}


def require_equal(files: list[Path], case: str) -> None:
    filecmp.clear_cache()
    for file in files[1:]:
        if not filecmp.cmp(files[0], file, shallow=False):
            raise BenchmarkError(f"{case}: {file.name} differs from {files[0].name}; --keep FOLDER leaves both")
