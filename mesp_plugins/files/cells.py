"""From a table's cells to labels and numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from mesp_plugins.files.graph import Columns
from mesp_plugins.files.text import Malformed

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_SPACES = " \u00a0\u202f\u2009'\u2019"
# By decimal mark: a number whose thousands may be grouped by the other mark or by spaces.
_NUMBER = {
    mark: re.compile(
        rf"[-+\u2212]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{other}{_SPACES}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in _NUMBER.values())


def typed_labels(labels: list[str]) -> list[Any]:
    """Integers where all are written as plain ones; otherwise text, so that 007 and 1e3 stay as they are."""
    return [int(label) for label in labels] if all(map(_PLAIN_INTEGER.fullmatch, labels)) else labels


def _marks_that_fit(cells: set[str]) -> list[str]:
    return [mark for mark, pattern in _NUMBER.items() if all(map(pattern.fullmatch, cells))]


def _value(cell: str, mark: str) -> int | float:
    plain = re.sub(f"[{'.' if mark == ',' else ','}{_SPACES}]", "", cell).replace(mark, ".").replace("\u2212", "-")
    return int(plain) if plain.lstrip("+-").isdigit() and len(plain) < 30 else float(plain)


def typed_columns(
    cells: dict[str, Sequence[str]], lines: Sequence[int], delimiter: str | None, decimal: str | None
) -> Columns:
    """A column of numbers becomes numbers. One that reads two ways, like 1,234, follows the others or stays text."""
    distinct = {name: set(column) - {""} for name, column in cells.items()}
    fitting = {name: _marks_that_fit(found) for name, found in distinct.items()}
    evidence = {decimal} if decimal else {marks[0] for marks in fitting.values() if len(marks) == 1}
    columns = Columns()
    for name, column in cells.items():
        marks = [mark for mark in fitting[name] if decimal in (None, mark)]
        if len(marks) == 2 and len(evidence) == 1:
            marks = [mark for mark in marks if mark in evidence]
        # Only where cells are separated by semicolons are dots likely to group thousands.
        doubtful = [cell for cell in distinct[name] if "," in cell or ("." in cell and delimiter == ";")]
        if len(marks) == 2 and doubtful:
            cell = next(cell for cell in column if cell in distinct[name] and re.search("[.,]", cell))
            problem = (
                f"{cell!r} in the column {name!r} may have a decimal or a thousands mark. Say which with decimal=."
            )
        elif marks and not any(re.match(r"0\d+$", cell) for cell in distinct[name]):
            values = {cell: _value(cell, marks[0]) for cell in distinct[name]}
            columns.values[name] = [values.get(cell) for cell in column]
            continue
        elif marks:  # Leading zeros: codes stay text, which still reads as numbers where they are wanted.
            columns.values[name] = [cell or None for cell in column]
            continue
        else:
            usual = _NUMBER[decimal or max(".,", key=lambda mark: sum(mark in cell for cell in distinct[name]))]
            cell = next(cell for cell in column if cell in distinct[name] and not usual.fullmatch(cell))
            problem = f"{cell[:40]!r} in the column {name!r} is not a number. Correct it, or choose another column."
        columns.values[name] = [cell or None for cell in column]
        columns.faults[name] = Malformed(lines[column.index(cell)], problem)
    return columns


def odd_label(labels: list[Any]) -> str | None:
    """One of a few labels that are not integers where the many others are: a typo, or a row of units."""
    odd = [label for label in labels if isinstance(label, str) and not (label.isascii() and label.isdigit())]
    return odd[0] if odd and 10 * len(odd) < len(labels) else None
