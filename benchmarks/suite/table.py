"""A table of figures, and its Markdown."""

from dataclasses import dataclass
from enum import Enum


class Unit(Enum):
    """What a column holds, as the format of its cells."""

    KEY = "{}"  # These columns together name a row.
    TEXT = "{!s}"
    RATIO = "{:.2f} x"
    PERCENT = "{:+.1f} %"
    SECONDS = "{:.2f} s"
    PER_SECOND = "{:.1f}"
    MEBIBYTES = "{:.0f} MiB"


Cell = str | float | None  # None where there is no figure.
Row = list[Cell]


@dataclass(frozen=True)
class Table:
    name: str  # That of its section in the results, and of its markers in the docs.
    caption: str  # What was measured, and how.
    columns: dict[str, Unit]
    rows: list[Row]

    def key_of(self, row: Row) -> tuple[Cell, ...]:
        return tuple(cell for cell, unit in zip(row, self.columns.values()) if unit is Unit.KEY)

    def column(self, heading: str) -> list[Cell]:
        index = list(self.columns).index(heading)
        return [row[index] for row in self.rows]

    def markdown(self) -> str:
        units = self.columns.values()
        rules = ["---" if unit in (Unit.KEY, Unit.TEXT) else "--:" for unit in units]
        body = [["" if cell is None else unit.value.format(cell) for cell, unit in zip(row, units, strict=True)]
                for row in self.rows]
        return "\n".join([f"| {' | '.join(self.columns)} |", f"|{'|'.join(rules)}|",
                          *(f"| {' | '.join(cells)} |" for cells in body)])
