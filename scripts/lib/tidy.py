#!/usr/bin/env python3
"""Runs clang-tidy on the given files, passing over files that were clean with the same contents before.

Most of its time goes into the standard headers, so several files are read as one wherever their own names allow it.
"""

import argparse
import hashlib
import json
import platform
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INCLUDE_PATH = (ROOT / "libcodec", ROOT / "libcodec/include", ROOT / "tests")
STANDARDS = {".c": "-std=c11", ".cpp": "-std=c++20"}
BATCH_SIZE = 16
# Warnings are the compiler's business. With one Highway target, a file of kernels does not include itself again.
EXTRA_FLAGS = ["-w", "-DHWY_COMPILE_ONLY_STATIC",
               *(["-march=skylake", "-maes"] if platform.machine() == "x86_64" else [])]


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]

    @property
    def family(self) -> tuple[str, str]:
        """Files of one language and one top folder share most of their headers."""
        return self.path.suffix, self.path.relative_to(ROOT).parts[0]


@cache
def direct_includes(path: Path) -> list[Path]:
    names = re.findall(r'^\s*#\s*include ["<](.+)[">]', path.read_text(), re.MULTILINE)
    candidates = (folder / name for name in names for folder in (path.parent, *INCLUDE_PATH))
    return [candidate.resolve() for candidate in candidates if candidate.is_file()]


def with_includes(source: Path) -> list[Path]:
    found = [source]
    for path in found:
        found += [included for included in dict.fromkeys(direct_includes(path)) if included not in found]
    return found


@cache
def tool_identity() -> bytes:
    return subprocess.check_output(["clang-tidy", "--version"]).splitlines()[0] + (ROOT / ".clang-tidy").read_bytes()


def fingerprint(source: Source) -> str:
    """Covers all that the result depends on, but not the place of the clone."""
    digest = hashlib.sha256(tool_identity() + " ".join(source.flags).replace(str(ROOT), "").encode())
    for path in with_includes(source.path):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def common_flags(build: Path) -> list[str]:
    """One set for all files, so that they can be joined, and those of no Meson target can be read too."""
    commands = json.loads((build / "compile_commands.json").read_text())
    definitions = {word for entry in commands for word in shlex.split(entry["command"]) if word.startswith("-D")}
    return [*sorted(definitions), *(f"-I{folder}" for folder in INCLUDE_PATH), *EXTRA_FLAGS]


@cache
def declared_names(path: Path) -> set[str]:
    """Roughly, the names that a file declares in its anonymous namespaces, and main. Macros such as TEST are none."""
    text = path.read_text()
    private = "".join(re.findall(r"^namespace \{$.*?^\}  // namespace$", text, re.MULTILINE | re.DOTALL))
    names = re.findall(r"^(?!namespace|template|[A-Z_]+\()\w.*?(\w+)(?:\(|\[|\{| \{| =| :|;)", private, re.MULTILINE)
    return {*names, *re.findall(r"^int (main)\(", text, re.MULTILINE)}


def can_join(batch: list[Source], source: Source) -> bool:
    return len(batch) < BATCH_SIZE and source.path.suffix == ".cpp" and all(
        other.family == source.family and declared_names(other.path).isdisjoint(declared_names(source.path))
        for other in batch)


def in_batches(sources: list[Source]) -> list[list[Source]]:
    batches: list[list[Source]] = []
    for source in sources:
        if batch := next((batch for batch in batches if can_join(batch, source)), None):
            batch.append(source)
        else:
            batches.append([source])
    return batches


def run_clang_tidy(batch: list[Source]) -> subprocess.CompletedProcess[str]:
    with tempfile.NamedTemporaryFile("w", suffix=batch[0].path.suffix) as joined:
        joined.writelines(f'#include "{source.path}"\n' for source in batch)
        joined.flush()
        arguments = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", joined.name,
                     "--", *batch[0].flags]
        return subprocess.run(arguments, capture_output=True, text=True, check=False)


def clean_sources(batch: list[Source], done: subprocess.CompletedProcess[str]) -> list[Source]:
    if done.returncode == 0:
        return batch
    blamed = {Path(name).resolve() for name in re.findall(r"^(/.+?):\d+:\d+: ", done.stdout, re.MULTILINE)}
    clean = [source for source in batch if blamed.isdisjoint(with_includes(source.path))]
    failure_is_explained = done.returncode == 1 and len(clean) < len(batch)
    return clean if failure_is_explained else []


def findings(passes: Path, batch: list[Source]) -> str:
    marks = {source: passes / fingerprint(source) for source in batch}
    done = run_clang_tidy(batch)
    # Files that compile alone may still clash when joined.
    if "clang-diagnostic-error" in done.stdout and (half := len(batch) // 2):
        return findings(passes, batch[:half]) + findings(passes, batch[half:])
    for source in clean_sources(batch, done):
        marks[source].touch()
    return (done.stdout or done.stderr or f"{batch[0].path}: clang-tidy failed\n") if done.returncode else ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--cache", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("files", type=Path, nargs="+")
    args = parser.parse_args()

    args.cache.mkdir(parents=True, exist_ok=True)
    flags = common_flags(args.build)
    sources = [Source(path.resolve(), (STANDARDS[path.suffix], *flags)) for path in args.files]
    changed = [source for source in sources if not (args.cache / fingerprint(source)).exists()]
    batches = in_batches(changed)
    print(f"clang-tidy: {len(changed)} files to read, in {len(batches)} batches", flush=True)

    failed = False
    with ThreadPoolExecutor(args.jobs) as pool:
        for text in pool.map(partial(findings, args.cache), batches):
            print(text, end="", flush=True)
            failed |= bool(text)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
