"""The file of stored figures: one section for each table."""

import json
import re
from dataclasses import dataclass, replace
from pathlib import Path

from .table import Table, Unit
from .workbench import BenchmarkError

DECIMALS = 3


@dataclass(frozen=True)
class Section:
    processor: str
    table: Table


def load(path: Path) -> dict[str, Section]:
    try:
        return {name: Section(entry["processor"],
                              Table(name, entry["caption"],
                                    {heading: Unit[unit] for heading, unit in entry["columns"].items()}, entry["rows"]))
                for name, entry in json.loads(path.read_text()).items()}
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise BenchmarkError(f"{path} is no file of results: {error!r}") from error


def entry_of(section: Section) -> dict[str, object]:
    table = section.table
    return {"processor": section.processor,
            "caption": table.caption,
            "columns": {heading: unit.name for heading, unit in table.columns.items()},
            "rows": [[round(cell, DECIMALS) if isinstance(cell, float) else cell for cell in row]
                     for row in table.rows]}


def save(path: Path, sections: dict[str, Section]) -> None:
    text = json.dumps({name: entry_of(sections[name]) for name in sorted(sections)}, indent=1)
    one_line_a_row = re.sub(r"\n {4}|\n {3}(?=\])", " ", text)
    draft = path.with_name(f"{path.name}.new")
    draft.write_text(f"{one_line_a_row}\n")
    draft.replace(path)


def merged(old: Section, new: Section) -> Section:
    """The old rows with the new ones in their places, and the other new ones after them."""
    if replace(old, table=replace(old.table, rows=new.table.rows)) != new:
        raise BenchmarkError(f"--update cannot mix these rows with the stored ones of {new.table.name}, which were "
                             f"measured otherwise: {old.table.caption} {old.processor}.")
    rows = {new.table.key_of(row): row for row in old.table.rows + new.table.rows}
    return replace(new, table=replace(new.table, rows=list(rows.values())))


def store(path: Path, section: Section, keep_other_rows: bool = False) -> None:
    sections = load(path) if path.exists() else {}
    name = section.table.name
    sections[name] = merged(sections[name], section) if keep_other_rows and name in sections else section
    save(path, sections)
