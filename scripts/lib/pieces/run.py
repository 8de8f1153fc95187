"""The steps of a whole run, from the input to the joined output."""

import argparse
import os
from itertools import pairwise
from pathlib import Path

from .console import Failure, pieces_text, say
from .dispatch import drop_damaged_pieces, encode_pieces, unfinished
from .folder import move_into_place, work_folder
from .job import Job
from .plan import Plan, check_frames
from .planning import encode_sample, plan_for
from .streams import Stream, carried_streams, mapping, streams_of


def join(job: Job, plan: Plan, streams: list[Stream]) -> Path:
    # Differences of rounded starts, so that the rounding does not add up.
    starts = [round(plan.seconds(start) * 1_000_000) for start in plan.starts]
    durations = [f"duration {later - start}us\n" for start, later in pairwise(starts)]
    (job.folder / "pieces.txt").write_text("".join(f"file {job.piece_path(number).name}\n{duration}"
                                                   for number, duration in enumerate([*durations, ""])))
    tags = [word for place, stream in enumerate(streams)
            for word in (f"-map_metadata:s:{place}", f"0:s:{stream.index}")]
    try:
        job.run(*job.source, "-itsoffset", f"{starts[0]}us", "-f", "concat", "-i", "pieces.txt",
                "-map", "1:v", "-c:v", "copy", *mapping(streams[1:]), *tags,
                "-metadata:s:v:0", f"encoder=Quintet {job.encoding.codec}", *job.encoding.join,
                "-f", job.container, "joined", *plan.timeline_output, cwd=job.folder)
        check_frames(plan, job.packets(job.folder / "joined"), range(len(plan.times)))
    except Failure as failure:
        raise Failure(f"the joined video: {failure}") from None
    return job.folder / "joined"


def check_output_is_free(job: Job, overwrite: bool) -> None:
    if not os.path.lexists(job.output):
        return
    if os.path.isdir(job.output):
        raise Failure(f"'{job.output}' is a folder")
    if os.path.exists(job.output) and os.path.samefile(job.input, job.output):
        raise Failure("the output would overwrite the input")
    if not overwrite:
        raise Failure(f"'{job.output}' exists; --overwrite replaces it")


def encode_in_pieces(job: Job, logins: dict[str, int], request: argparse.Namespace) -> None:
    before = os.stat(job.input)
    check_output_is_free(job, request.overwrite)
    with work_folder(job.folder, request.restart):
        streams_of(job)
        header = encode_sample(job)
        streams = carried_streams(job)
        plan = plan_for(job, header, streams, request.piece_seconds)
        drop_damaged_pieces(job, plan)
        finished = len(plan.starts) - len(unfinished(job, plan))
        say(f"{len(plan.times)} frames in {pieces_text(len(plan.starts))}"
            + (f", {finished} finished" if finished else ""))
        encode_pieces(job, plan, logins, request.jobs)
        joined = join(job, plan, streams)
        if (after := os.stat(job.input)).st_mtime_ns != before.st_mtime_ns or after.st_size != before.st_size:
            raise Failure("the input changed during the run")
        check_output_is_free(job, request.overwrite)
        move_into_place(joined, Path(job.output))
        (job.folder / "plan.json").unlink()
    say(f"{len(plan.times)} frames, {os.path.getsize(job.output)} bytes")
