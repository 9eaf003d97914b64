"""Where an edge table's data begin, what its columns are called, and which two hold the ends."""

from __future__ import annotations

import re
from collections.abc import Sequence

from mesp_plugins.errors import InputError, listing
from mesp_plugins.files.cells import is_number
from mesp_plugins.files.rows import Row

_PAIRS = "source/target from/to src/dst src/dest src/tgt start/end origin/destination tail/head parent/child u/v"
_END_WORDS = [tuple(pair.split("/")) for pair in _PAIRS.split()]
_NOUNS = re.compile(r"[\s_.-]*(?:node|vertex|station|stop|bus|name|id)[\s_.-]*")
_MOST_TITLE_ROWS = 5


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns with names like source and target, from_id and to_id, or node1 and node2."""
    words = [_NOUNS.sub("", cell.casefold()) for cell in cells]
    for one, other in _END_WORDS:
        if one in words and other in words:
            return words.index(one), words.index(other)
    numbered = [word if word != cell.casefold() else "" for word, cell in zip(words, cells, strict=True)]
    for one, other in ("12", "ab"):
        if one in numbered and other in numbered:
            return numbered.index(one), numbered.index(other)
    return None


def _is_header(cells: list[str], below: list[list[str]], mentioned: Sequence[str]) -> bool:
    if any(map(is_number, cells)) or len(cells) < 2:
        return False
    if {cell.casefold() for cell in cells} & {name.casefold() for name in mentioned}:
        return True
    ends, rows = named_ends(cells), [row for row in below if row != cells]
    labels = {row[index] for row in rows for index in ends or (0, 1) if index < len(row)}
    numeric = [
        index
        for index in range(len(cells))
        if rows and all(map(is_number, (row[index] for row in rows if index < len(row))))
    ]
    if labels & {cells[index] for index in ends or (0, 1)}:
        return ends is not None and bool(numeric)
    if any(
        cells[index] and cells[index].casefold() not in ("na", "n/a", "nan", "inf") for index in numeric if index > 1
    ):
        return True
    # Vertices called node1, node2, node3 are no header.
    stem = re.sub(r"\d+$", "", cells[ends[0]]) if ends else ""
    is_series = ends is not None and stem != cells[ends[0]] and any(label.startswith(stem) for label in labels)
    return (ends is not None and not is_series) or {0, 1} <= set(numeric)


def find_start(sample: list[Row], header: bool | None, mentioned: Sequence[str]) -> tuple[list[str] | None, int]:
    """The header, if any, and the index of the first row of data. Titles above them have another width."""
    rows = [cells for _, cells in sample]
    width = max(len(cells) for cells in rows[-(len(rows) // 2 or 1) :])
    for index, cells in enumerate(rows[: _MOST_TITLE_ROWS + 1]):
        if header is not False and len(cells) >= width and (header or _is_header(cells, rows[index + 1 :], mentioned)):
            if (
                len(cells) == width
                or named_ends(cells)
                or not _is_header(rows[index + 1], rows[index + 2 :], mentioned)
            ):
                return cells, index + 1
        elif (len(cells) == width and all(cells[:2])) or is_number(cells[0]):
            break
    is_numeric = all(map(is_number, rows[-1][:2]))
    for index, cells in enumerate(rows[:_MOST_TITLE_ROWS]):
        if len(cells) == width or is_number(cells[0]) or (len(cells) > 1 and not is_numeric):
            return None, index
    return None, 0


def commented_header(text: str, width: int) -> list[str] | None:
    """The names in a comment at the top, as SNAP writes them."""
    for line in re.findall(r"^[#%](.*)", text[:10_000], re.MULTILINE):
        if len(cells := re.split(r"[\s,;]+", line.strip())) == width and named_ends(cells):
            return cells
    return None


def chosen_columns(names: list[str], wanted: Sequence[str | int]) -> list[int]:
    """Columns by name, whatever the case, or by number from 1."""
    folded, chosen = [name.casefold() for name in names], []
    for column in map(str, wanted):
        if column.casefold() in folded:
            chosen.append(names.index(column) if column in names else folded.index(column.casefold()))
        elif column.isdecimal() and 1 <= int(column) <= len(names):
            chosen.append(int(column) - 1)
        else:
            raise InputError(
                f"There is no column {column!r} for columns=. Use {listing(names, 30)}, or 1 to {len(names)}."
            )
    if len(set(chosen[:2])) < 2:
        raise InputError("columns= needs two different columns: those that hold the ends of the edges.")
    return chosen
