"""Names the machine that figures come from."""

import os
import platform
import re
from pathlib import Path

# Widest first, by their flags in /proc/cpuinfo.
VECTOR_EXTENSIONS = {"avx512bw": "AVX-512", "avx2": "AVX2", "asimd": "NEON"}


def processor_facts() -> dict[str, str]:
    return dict(re.findall(r"^(\S.*?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))


def vector_extensions() -> list[str]:
    facts = processor_facts()
    flags = facts.get("flags", facts.get("Features", "")).split()
    return [name for flag, name in VECTOR_EXTENSIONS.items() if flag in flags]


def processor_name() -> str:
    facts = processor_facts()
    name = facts.get("model name", platform.machine())
    if "cpu family" in facts:  # Virtual machines leave the generation out of the name.
        name += f" (family {facts['cpu family']}, model {facts['model']})"
    return ", ".join([name, f"{len(os.sched_getaffinity(0))} cores", *vector_extensions()[:1]])
