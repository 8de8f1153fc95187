#!/usr/bin/env python3
"""Runs clang-tidy on the library and the samples, passing over files that were clean with the same contents before."""

import argparse
import hashlib
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CHECKED = (ROOT / "libcodec", ROOT / "samples")
INCLUDE_PATH = (ROOT / "libcodec", ROOT / "libcodec/include")


@cache
def direct_includes(path: Path) -> list[Path]:
    names = re.findall(r'^\s*#\s*include ["<](.+)[">]', path.read_text(), re.MULTILINE)
    candidates = (folder / name for name in names for folder in (path.parent, *INCLUDE_PATH))
    return [candidate for candidate in candidates if candidate.is_file()]


def with_includes(source: Path) -> list[Path]:
    found = [source]
    for path in found:
        found += [included for included in dict.fromkeys(direct_includes(path)) if included not in found]
    return found


@cache
def tool_identity() -> bytes:
    return subprocess.check_output(["clang-tidy", "--version"]).splitlines()[0] + (ROOT / ".clang-tidy").read_bytes()


def fingerprint(source: Path, command: str) -> str:
    """Covers all that the result depends on, but not the place of the clone."""
    digest = hashlib.sha256(tool_identity() + command.replace(str(ROOT), "").encode())
    for path in with_includes(source):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def findings(build: Path, passes: Path, source: Path, command: str) -> str:
    passed = passes / fingerprint(source, command)
    if passed.exists():
        return ""
    # Warnings are the compiler's business.
    arguments = ["clang-tidy", "--quiet", f"-p={build}", "--extra-arg=-w", str(source)]
    done = subprocess.run(arguments, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        return done.stdout or done.stderr or f"{source}: clang-tidy failed\n"
    passed.touch()
    return ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--cache", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    args = parser.parse_args()

    args.cache.mkdir(parents=True, exist_ok=True)
    entries = json.loads((args.build / "compile_commands.json").read_text())
    commands = {Path(entry["directory"], entry["file"]).resolve(): entry["command"] for entry in entries}
    commands = {source: command for source, command in commands.items() if any(map(source.is_relative_to, CHECKED))}

    failures = 0
    with ThreadPoolExecutor(args.jobs) as pool:
        for text in pool.map(partial(findings, args.build, args.cache), commands.keys(), commands.values()):
            print(text, end="", flush=True)
            failures += bool(text)
    print(f"clang-tidy: {failures} of {len(commands)} files have findings")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
