"""Measures compression, speed and memory, and stores the figures. `report` writes the stored figures into the docs."""

import argparse
import inspect
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from . import report, results
from .parts import DEFAULT_PARTS, PARTS, narrowing_of
from .processor import processor_name
from .workbench import ROOT, BenchmarkError, Workbench


def names(text: str) -> tuple[str, ...]:
    return tuple(text.split(","))


def count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def counts(text: str) -> tuple[int, ...]:
    return tuple(count(word) for word in names(text))


NARROWING: dict[str, tuple[Callable[[str], object], str]] = {
    "sets": (names, "camera, hd or screen"),
    "clips": (names, "names from bench/clips.tsv"),
    "presets": (names, "the encoder's presets"),
    "tools": (names, "names of the tools' options"),
    "frames": (count, "the length of the clips"),
    "repetitions": (count, "how often each case runs"),
    "every": (count, "take every nth conformance stream"),
    "cores": (counts, "core counts"),
}


def describe_parts() -> str:
    lines = [f"parts, with the options that they take and their defaults; none named is {' '.join(DEFAULT_PARTS)}:"]
    for name, part in PARTS.items():
        defaults = {option: ",".join(map(str, value)) if isinstance(value, tuple) else value
                    for option, value in narrowing_of(part).items()}
        lines.append(f"  {name:13}{inspect.getdoc(part)}")
        lines.append(" " * 15 + " ".join(f"--{option} {value or '...'}" for option, value in defaults.items()))
    lines.append("\nQUINTET_FFMPEG_BIN (a folder) and QUINTET_COMMAND (a file) name programs that are already built.")
    return "\n".join(lines)


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__, epilog=describe_parts(),
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help="the parts to run, or report")
    parser.add_argument("--results", type=Path, default=ROOT / "benchmarks/results.json", metavar="FILE",
                        help="where the figures are stored")
    parser.add_argument("--update", action="store_true", help="keep a table's stored rows that are not measured again")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the clips, streams and raw points there")
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", metavar="FOLDER", help="the pages for report")
    for option, (kind, meaning) in NARROWING.items():
        parser.add_argument(f"--{option}", type=kind, metavar="N" if kind is count else "A,B", help=meaning)
    arguments = parser.parse_intermixed_args(words)

    arguments.parts = arguments.parts or DEFAULT_PARTS
    arguments.narrowing = {option: value for option in NARROWING if (value := getattr(arguments, option))}
    chosen = [] if arguments.parts == ["report"] else arguments.parts
    if unknown := [name for name in chosen if name not in PARTS]:
        parser.error(f"{unknown[0]} is no part; name report alone, or any of {', '.join(PARTS)}")
    for option in arguments.narrowing:
        if not any(option in narrowing_of(PARTS[name]) for name in chosen):
            parser.error(f"--{option} does not apply to {' or '.join(arguments.parts)}")
    return arguments


def run_parts(arguments: argparse.Namespace, folder: Path) -> None:
    bench = Workbench.from_environment(folder)
    for name in arguments.parts:
        print(f"==> Measuring {name}", file=sys.stderr)
        part = PARTS[name]
        narrowing = {option: value for option, value in arguments.narrowing.items() if option in narrowing_of(part)}
        for table in part(bench, **narrowing):
            section = results.Section(processor_name(), table)
            print(f"{report.markdown_of(section)}\n", flush=True)
            results.store(arguments.results, section, keep_other_rows=arguments.update)


def main(words: list[str]) -> None:
    arguments = parse_arguments(words)
    if arguments.parts == ["report"]:
        report.write(results.load(arguments.results), arguments.docs)
    elif arguments.keep:
        arguments.keep.mkdir(parents=True, exist_ok=True)
        run_parts(arguments, Path(tempfile.mkdtemp(prefix="run-", dir=arguments.keep)).resolve())
    else:
        with tempfile.TemporaryDirectory(prefix="quintet-benchmark-") as folder:
            run_parts(arguments, Path(folder))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
