"""The streams beside the video, and which of them the output can carry."""

import re
import subprocess
from dataclasses import dataclass

from .console import Failure, say
from .ffmpeg import url
from .job import Job
from .options import Words


@dataclass(frozen=True)
class Stream:
    index: int
    kind: str
    codec: str = "copy"


def streams_of(job: Job) -> list[Stream]:
    """The video comes first."""
    log = subprocess.run([job.ffmpeg, "-nostdin", "-hide_banner", *job.source], capture_output=True, text=True,
                         errors="replace", check=False).stderr
    streams = [Stream(int(index), "Picture" if "(attached pic)" in rest else kind)
               for index, kind, rest in re.findall(r"^ {2,4}Stream #0:(\d+)\S*: (\w+):(.*)", log, re.M)]
    video = next((stream for stream in streams if stream.kind == "Video"), None)
    if not video:
        raise Failure(f"'{job.input}' holds no video" if streams else f"FFmpeg cannot read the input:\n{log.strip()}")
    return [video, *(stream for stream in streams if stream != video)]


def mapping(streams: list[Stream]) -> Words:
    """For the streams of the first input, which follow the video in the output."""
    return [word for place, stream in enumerate(streams, 1)
            for word in ("-map", f"0:{stream.index}", f"-c:{place}", stream.codec)]


def fit_into_output(job: Job, earlier: list[Stream], stream: Stream) -> Stream | None:
    """Tries the stream in the output's container, which is better learnt before the encoding than after it."""
    text_codec = "srt" if job.container == "matroska" else "mov_text"
    codecs = {"Audio": ["copy"], "Attachment": ["copy"], "Subtitle": ["copy", text_codec]}.get(stream.kind, [])
    for fitted in (Stream(stream.index, stream.kind, codec) for codec in codecs):
        try:
            with job.scratch() as scratch:
                job.run("-t", "1", *job.source, "-i", url(job.folder / "sample.mp4"), "-map", "1:v", "-c:v", "copy",
                        *mapping([*earlier, fitted]), *job.encoding.join, "-f", job.container, url(scratch / "trial"))
            return fitted
        except Failure as failure:
            if stream.kind == "Audio":
                raise Failure(f"the sound in stream {stream.index} does not go into the output as it is; "
                              f"add -c:a and an encoder, or -an\n{failure}") from None
    say(f"warning: stream {stream.index} ({stream.kind.lower()}) is left out")
    return None


def carried_streams(job: Job) -> list[Stream]:
    video, *others = streams_of(job)
    switches = {"Audio": "-an", "Subtitle": "-sn", "Data": "-dn"}
    carried: list[Stream] = []
    for stream in others:
        if switches.get(stream.kind) not in job.encoding.join and (fitted := fit_into_output(job, carried, stream)):
            carried.append(fitted)
    return [video, *carried]
