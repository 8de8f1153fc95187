"""Writes the stored figures into the docs, each table between the two comments that name it."""

import re
import textwrap
from pathlib import Path

from .results import Section
from .workbench import BenchmarkError

MARKED = re.compile(r"(<!-- benchmark (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)
CHART_MARKER = "chart"
CHART_TABLE = "compression-camera"
CHART_FILE = "performance.svg"
PAGE_WIDTH = 120


def markdown_of(section: Section) -> str:
    caption = f"{section.table.caption} Processor: {section.processor}."
    return f"{section.table.markdown()}\n\n{textwrap.fill(caption, PAGE_WIDTH, break_on_hyphens=False)}"


def filled(page: str, blocks: dict[str, str]) -> str:
    return MARKED.sub(lambda found: f"{found[1]}\n{blocks.get(found[2], 'Not measured.')}\n\n{found[3]}", page)


def write(sections: dict[str, Section], docs: Path) -> None:
    pages = {path: path.read_text() for path in sorted(docs.glob("*.md"))}
    markers = {found[2] for page in pages.values() for found in MARKED.finditer(page)}
    if homeless := sorted(sections.keys() - markers):
        raise BenchmarkError(f"no page in {docs} has <!-- benchmark {homeless[0]} --> and then <!-- end -->")

    blocks = {name: markdown_of(section) for name, section in sections.items()}
    if CHART_TABLE in sections:
        from . import chart  # Nothing else needs Matplotlib.
        chart.draw(sections[CHART_TABLE].table, docs / CHART_FILE)
        blocks[CHART_MARKER] = f"![CPU time against size at equal PSNR, for each encoder and preset]({CHART_FILE})"
    for path, page in pages.items():
        if (text := filled(page, blocks)) != page:
            path.write_text(text)
