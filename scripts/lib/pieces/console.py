"""What the user sees: messages, failures and progress."""

import sys
import time


class Failure(Exception):
    """Ends the run with a message for the user."""


def say(message: str) -> None:
    erase = "\r\033[K" if sys.stderr.isatty() else ""
    print(f"{erase}{message}", file=sys.stderr, flush=True)


class Progress:
    """A line on a terminal; in a log, one for every minute."""

    def __init__(self, title: str, total: int = 0, done_before: int = 0) -> None:
        self.title, self.total, self.done_before = title, total, done_before
        self.start = self.last_logged = time.monotonic()

    def show(self, frames: int) -> None:
        now = time.monotonic()
        line = f"{self.title}: {frames} frames"
        if self.total and frames > self.done_before:
            left = round((now - self.start) * (self.total - frames) / (frames - self.done_before))
            line += f", {100 * frames // self.total} %, {left // 3600}:{left // 60 % 60:02}:{left % 60:02} left"
        if sys.stderr.isatty():
            print(f"\r\033[K{line}", end="", file=sys.stderr, flush=True)
        elif now - self.last_logged >= 60 or frames == self.total:
            self.last_logged = now
            say(line)


def pieces_text(count: int) -> str:
    return f"{count} piece{'' if count == 1 else 's'}"
