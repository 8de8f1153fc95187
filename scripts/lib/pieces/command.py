"""The command line, and the signals that end a run."""

import argparse
import os
import re
import shutil
import signal
import sys
from fractions import Fraction
from pathlib import Path
from typing import NoReturn

from .console import Failure, say
from .dispatch import check_parallel
from .job import CONTAINERS, HERE, Job
from .options import Words, encoding_of
from .run import encode_in_pieces
from .worker import work

DESCRIPTION = """\
Cuts a video at scene changes, encodes the pieces through GNU Parallel, and joins them with the sound.

After an interruption, the same command goes on with the pieces that are not finished.
"""


def logins_of(lists: list[str], default_jobs: int) -> dict[str, int]:
    logins = {}
    for entry in (entry.strip() for text in lists for entry in text.split(",")):
        if not (match := re.fullmatch(r"(?:([1-9]\d*)/|(?!\d+/))([^-].*)", entry, re.S)):
            raise Failure(f"--sshlogin cannot be '{entry}'; it takes [JOBS/][SSH COMMAND ]HOST, or : for this machine")
        logins[match[2]] = int(match[1] or default_jobs)
    return logins


def find_ffmpeg(name: str | None) -> str:
    built = Path(sys.argv[0]).resolve().parent.parent / "build/ffmpeg/bin/ffmpeg"
    for candidate in [name] if name else [str(built), "quintet-ffmpeg"]:
        if found := shutil.which(candidate):
            return os.path.abspath(found)
    raise Failure(f"there is no program '{name}'" if name else
                  "Quintet's FFmpeg is missing: run scripts/build, install the package, or name it with --ffmpeg")


def parse(words: Words) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        usage="%(prog)s INPUT OUTPUT [options] [-- FFmpeg's output options]", description=DESCRIPTION,
        allow_abbrev=False,
        epilog="Example: %(prog)s film.mkv small.mkv --sshlogin :,4/server -- -preset slow -crf 24")
    parser.add_argument("input", metavar="INPUT")
    parser.add_argument("output", metavar="OUTPUT", help="an MP4, MOV or MKV file; the pieces wait in OUTPUT.pieces")
    parser.add_argument("--jobs", type=int, default=2, metavar="N", help="pieces at once on each machine (default: 2)")
    parser.add_argument("--piece-seconds", type=Fraction, default=Fraction(20), metavar="S",
                        help="the least length of a piece (default: 20)")
    parser.add_argument("--sshlogin", action="append", metavar="[JOBS/]HOST,...",
                        help="the machines that encode; ':' is this one")
    parser.add_argument("--ssh", default="ssh -o BatchMode=yes -o ServerAliveInterval=30", metavar="COMMAND",
                        help="how to reach a host (default: %(default)s)")
    parser.add_argument("--ffmpeg", metavar="PROGRAM",
                        help="Quintet's FFmpeg (default: the clone's, or quintet-ffmpeg)")
    parser.add_argument("--remote-ffmpeg", default="quintet-ffmpeg", metavar="PROGRAM",
                        help="its name on the hosts (default: %(default)s)")
    parser.add_argument("--overwrite", action="store_true", help="replace OUTPUT if it exists")
    parser.add_argument("--restart", action="store_true", help="drop the pieces of an earlier run")
    # No option's name holds a dot, so such a word is a file even if it begins with a dash.
    request = parser.parse_args([f"./{word}" if re.match(r"-[^=]*\.", word) else word for word in words])
    if request.jobs < 1 or request.piece_seconds <= 0:
        parser.error("--jobs and --piece-seconds must be above 0")
    if Path(request.output).suffix.lower() not in CONTAINERS:
        parser.error(f"OUTPUT must end in one of {', '.join(CONTAINERS)}")
    if not os.path.isfile(request.input):
        parser.error(f"'{request.input}' is not a file")
    return request


def obey(words: Words) -> None:
    if words[:1] == ["--worker"]:
        work(*map(int, words[1:]))
        return
    split = words.index("--") if "--" in words else len(words)
    request = parse(words[:split])
    encoding_of(words[split + 1:])
    check_parallel()
    job = Job(str(Path(request.input).absolute()), str(Path(request.output).absolute()),
              find_ffmpeg(request.ffmpeg), request.remote_ffmpeg, request.ssh, words[split + 1:])
    encode_in_pieces(job, logins_of(request.sshlogin or [HERE], request.jobs), request)


def stop(number: int, _frame: object) -> NoReturn:
    for repeated in signal.SIGINT, signal.SIGTERM:
        signal.signal(repeated, signal.SIG_IGN)
    if "--worker" not in sys.argv:
        say("Stopped. The same command goes on from here.")
    sys.exit(128 + number)


def main() -> None:
    for stopping in signal.SIGHUP, signal.SIGINT, signal.SIGTERM:
        if signal.getsignal(stopping) != signal.SIG_IGN:  # As under nohup.
            signal.signal(stopping, stop)
    try:
        obey(sys.argv[1:])
    except (Failure, OSError) as error:
        say(f"{Path(sys.argv[0]).name}: {error}")
        sys.exit(1)
