"""What each coding tool saves and costs."""

import sys
from collections.abc import Iterator
from typing import NamedTuple

from .. import rd
from ..table import Row, Table, Unit
from ..workbench import Workbench


class Change(NamedTuple):
    option: str
    value: str
    meaning: str


ANCHOR = "custom:medium"
# Each differs from the anchor's setting in libcodec/encoder/presets.cpp or settings.h.
CHANGES = [
    Change("propagation", "0", "A fixed QP cascade"),
    Change("temporal-filter", "0", "No temporal filter"),
    Change("inter-mtt-depth", "0", "Only quad splits outside key pictures"),
    Change("intra-mtt-depth", "0", "Only quad splits in key pictures"),
    Change("dual-tree", "0", "One tree for luma and chroma"),
    Change("cclm", "0", "No chroma from luma"),
    Change("isp", "0", "No intra sub-partitions"),
    Change("mip", "1", "Matrix intra prediction"),
    Change("mrl", "1", "Far reference lines"),
    Change("ref", "1", "One reference in each direction"),
    Change("tmvp", "0", "No temporal candidates, whole or subblock"),
    Change("sbtmvp", "0", "No subblock temporal candidate"),
    Change("affine", "0", "No affine motion or PROF"),
    Change("prof", "0", "No optical flow for affine motion"),
    Change("dmvr", "0", "No decoder-side vector refinement"),
    Change("bdof", "0", "No bidirectional optical flow"),
    Change("gpm", "0", "No geometric partitions"),
    Change("amvr", "0", "Quarter-sample vectors only"),
    Change("smvd", "1", "Symmetric vector differences"),
    Change("ciip", "1", "Combined inter and intra prediction"),
    Change("mmvd", "1", "Merge with a vector difference"),
    Change("bcw", "1", "Unequal weights in bi-prediction"),
    Change("quantisation", "rdoq", "RDOQ for dependent quantisation"),
    Change("implicit-mts", "0", "No transforms by block shape"),
    Change("explicit-mts", "1", "Transforms by search"),
    Change("lfnst", "0", "No secondary transform"),
    Change("sbt", "0", "No subblock transform"),
    Change("joint-chroma", "0", "No joint chroma residual"),
    Change("deblocking", "0", "No deblocking"),
    Change("sao", "0", "No sample adaptive offsets"),
    Change("alf", "0", "No adaptive loop filter of either kind"),
    Change("cross-component-alf", "0", "No cross-component filter"),
]
COLUMNS = {"Option": Unit.KEY, "Change": Unit.TEXT, "PSNR BD-rate": Unit.PERCENT, "CPU time": Unit.RATIO}


def measure(bench: Workbench, *, clips: tuple[str, ...] = ("drill", "coaster"),
            tools: tuple[str, ...] = ()) -> Iterator[Table]:
    """Each tool of preset medium switched off, and each that it lacks switched on."""
    rd.require_known_clips(bench, clips)
    rd.require_known("tool", tools, [change.option for change in CHANGES])
    changes = {f"{ANCHOR}:-custom-params {change.option}={change.value}": change
               for change in CHANGES if change.option in tools or not tools}
    points = bench.folder / "points-tools.json"
    standings = rd.compare(bench, [ANCHOR, *changes], list(clips), points, anchor=ANCHOR)
    sizes = rd.stream_sizes(points)

    rows: list[Row] = []
    for encoder, (option, value, meaning) in changes.items():
        if sizes[encoder] == sizes[ANCHOR]:
            print(f"{option}={value} is left out: it changes nothing. Has the preset changed?", file=sys.stderr)
            continue
        standing = standings[encoder]
        rows.append([f"`{option}={value}`", meaning, standing.psnr_bd_rate, standing.time / standings[ANCHOR].time])
    yield Table("tools", f"Against preset medium with `tune=psnr`, on {', '.join(clips)}; one run.", COLUMNS, rows)
