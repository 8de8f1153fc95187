"""Shares the unfinished pieces out among the machines, through GNU Parallel."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from dataclasses import asdict

from .console import Failure, Progress, pieces_text, say
from .ffmpeg import running
from .job import HERE, JOB_VARIABLE, Job
from .plan import Plan, check_piece


def unfinished(job: Job, plan: Plan) -> list[int]:
    return [number for number in range(len(plan.starts)) if not job.piece_path(number).exists()]


def drop_damaged_pieces(job: Job, plan: Plan) -> None:
    for number, piece in enumerate(plan.pieces):
        if (path := job.piece_path(number)).exists():
            try:
                check_piece(job, plan, path, piece)
            except Failure:
                say(f"warning: piece {number + 1} is damaged, and is encoded again")
                path.unlink()


def answers(job: Job, login: str) -> bool:
    if login == HERE:
        return True
    script = shlex.join([job.remote_ffmpeg, "-hide_banner", "-h", f"encoder={job.encoding.codec}"])
    done = subprocess.run(job.ssh_command(login, script), stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          errors="replace", check=False)
    if done.stdout.startswith("Encoder "):
        return True
    say(f"warning: {login} is left out: {(done.stderr or done.stdout).strip() or 'no answer'}")
    return False


def check_parallel() -> None:
    if not shutil.which("parallel") or b"GNU parallel" not in subprocess.run(
            ["parallel", "--version"], stdin=subprocess.DEVNULL, capture_output=True, check=False).stdout:
        raise Failure("GNU Parallel is missing; Debian's package is `parallel`")


def run_parallel(job: Job, plan: Plan, numbers: list[int]) -> bool:
    """Starts no more pieces once one has failed, lest a host that is down takes them all. Returns whether none did."""
    os.environ.update({JOB_VARIABLE: json.dumps(asdict(job)), "PARALLEL_SHELL": "/bin/sh",
                       "QUINTET_PYTHON": sys.executable, "QUINTET_SCRIPT": os.path.abspath(sys.argv[0])})
    command = ["parallel", "--plain", "--ungroup", "--jobs", str(len(job.slots)), "--halt", "soon,fail=1",
               'exec "$QUINTET_PYTHON" "$QUINTET_SCRIPT" --worker {} {%}', ":::", *map(str, numbers)]
    pieces = plan.pieces
    done_before = len(plan.times) - sum(len(pieces[number]) for number in unfinished(job, plan))
    progress = Progress("Encoding", len(plan.times), done_before)
    frames: dict[int, int] = {}
    with running(command, stdout=subprocess.PIPE) as parallel:
        assert parallel.stdout
        for number, count in (map(int, line.split()) for line in parallel.stdout):
            if frames.get(number) != count:
                frames[number] = count
                progress.show(done_before + sum(frames.values()))
        return parallel.wait() == 0


def encode_pieces(job: Job, plan: Plan, logins: dict[str, int], jobs_here: int) -> None:
    vain_rounds = 0
    while numbers := unfinished(job, plan):
        if sendable := [number for number in numbers if not job.piece_path(number).with_suffix(".here").exists()]:
            machines = {login: jobs for login, jobs in logins.items() if answers(job, login)}
        else:
            say(f"warning: {pieces_text(len(numbers))} cannot be copied out of the input exactly; encoding here")
            machines = {HERE: jobs_here}
        if not machines:
            raise Failure("no host can encode; --remote-ffmpeg names Quintet's FFmpeg there")
        job.slots = [login for turn in range(max(machines.values())) for login in machines if turn < machines[login]]
        if not run_parallel(job, plan, sendable or numbers):
            vain_rounds = vain_rounds + 1 if unfinished(job, plan) == numbers else 0
            if vain_rounds == 2:
                raise Failure("pieces keep failing; the finished ones are kept for the next run")
            say("Trying the unfinished pieces again")
