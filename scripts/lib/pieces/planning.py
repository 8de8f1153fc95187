"""Looks through the input, and decides where the pieces begin."""

import hashlib
import math
import shlex
from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise

from .console import Failure, Progress, say
from .ffmpeg import EVERY_FRAME, Listing, url
from .job import Job
from .plan import Plan
from .streams import Stream

DEFAULT_KEYINT = "256"


def piece_starts(keys: list[int], times: list[int], keyint: int, least_ticks: int) -> list[int]:
    """Takes the first scene change once a piece is long enough, or a regular key picture if it would be too long."""
    scene_changes = {key for before, key in pairwise(keys) if key - before != keyint}
    starts = [0]
    while True:
        start = times[starts[-1]]
        later = keys[bisect_left(keys, start + least_ticks, key=lambda key: times[key]):]
        choices = [key for key in later if times[-1] - times[key] >= least_ticks / 2]
        if not choices:
            return starts
        near = (key for key in choices if key in scene_changes and times[key] - start <= 2 * least_ticks)
        starts.append(next(near, choices[0]))


def survey(job: Job, plan: Plan, piece_seconds: Fraction) -> None:
    """Decodes the input once. A quick encode of a small copy shows where a single run has its key pictures."""
    key_options = job.encoding.key_options
    listed = [*EVERY_FRAME, "-enc_time_base", "filter", "-f", "framecrc"]
    progress = Progress("Finding scenes")
    with job.scratch() as scratch:
        log = job.run(*job.source, *listed, "-noautoscale", url(scratch / "frames"),
                      *listed, "-vf", "scale='min(iw,384)':-2", "-pix_fmt", "yuv420p", "-c:v", "custom",
                      "-preset", "ultrafast", "-qp", "50", "-temporal-filter", "0",
                      *(word for name, value in key_options.items() for word in (f"-{name}", value)),
                      url(scratch / "keys"), *plan.timeline_output, count=progress.show)
        decoded, encoded = Listing.read(scratch / "frames"), Listing.read(scratch / "keys")
    if log:
        say("warning: the input is damaged:\n" + "\n".join(log.splitlines()[:5]))
    plan.time_base = str(decoded.tick)
    plan.times = [frame.time for frame in decoded.frames]
    first = job.listing("-copyts", *job.source, *EVERY_FRAME, "-enc_time_base", "filter", "-frames:v", "1")
    plan.clock_start = first.frames[0].time - plan.times[0]
    plan.checksums = [frame.checksum for frame in decoded.frames]
    scaling = f"scale=s={decoded.facts['dimensions']}," if len({frame.size for frame in decoded.frames}) > 1 else ""
    plan.shaping = f"{scaling}setsar={decoded.facts['sar']}:max=65535"
    keys = [number for number, packet in enumerate(encoded.frames) if packet.is_key]
    keyint = key_options.get("keyint", DEFAULT_KEYINT)
    plan.starts = piece_starts(keys, plan.times, int(keyint) if keyint.isdigit() else 0,
                               math.ceil(piece_seconds / plan.tick))


def encode_sample(job: Job) -> str:
    """Tries the options on one frame. Returns the checksum of the parameter sets, which all pieces must share."""
    encoding, sample = job.encoding, job.folder / "sample.mp4"
    job.run(*job.source, *EVERY_FRAME, "-enc_time_base", "demux", "-vf", encoding.filters, "-frames:v", "1",
            "-c:v", encoding.codec, *encoding.video, url(sample))
    return job.packets(sample).facts["extradata"]


def plan_for(job: Job, header: str, streams: list[Stream], piece_seconds: Fraction) -> Plan:
    with open(job.input, "rb") as file:
        content = hashlib.file_digest(file, "sha256").hexdigest()
    encoding = job.encoding
    timed_streams = [stream.index for stream in streams if stream.kind != "Attachment"]
    origin = {"input": content, "options": shlex.join([encoding.codec, encoding.filters, *encoding.video]),
              "piece length": str(piece_seconds), "choice of streams": str(timed_streams), "parameter sets": header}
    if (job.folder / "plan.json").exists():
        plan = Plan.load(job.folder)
        if changed := next((name for name in origin if origin[name] != plan.origin.get(name)), None):
            raise Failure(f"the {changed} changed since the pieces in '{job.folder}' were begun; --restart drops them")
        return plan
    plan = Plan(origin, timed_streams, job.appearance(job.source, "null"))
    survey(job, plan, piece_seconds)
    plan.save(job.folder)
    return plan
