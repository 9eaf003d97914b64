"""Edge tables, and the vertex tables that go with any graph."""

from __future__ import annotations

import ast
import io
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np

from mesp_plugins.errors import InputError, listing, warn
from mesp_plugins.files.cells import is_number, odd_label, typed_columns, typed_labels
from mesp_plugins.files.graph import Columns, FileGraph, columns_of
from mesp_plugins.files.headers import chosen_columns, commented_header, find_start, named_ends
from mesp_plugins.files.rows import SAMPLE_ROWS, Row, sniff_delimiter, split_rows
from mesp_plugins.files.text import Malformed

# What NumPy would read as the same integer as another spelling: 007, +7, -0.
_UNPLAIN_INTEGER = re.compile(r"[\s,;|](?:\+|-?0\d|-0(?!\.))")
_ID_NAMES = ("id", "node", "vertex", "node_id", "vertex_id", "stop_id", "osmid")


@dataclass(frozen=True)
class TableOptions:
    columns: Sequence[str | int] | None = None
    header: bool | None = None
    decimal: str | None = None
    mentioned: Sequence[str] = ()  # names that the caller expects among the columns


def _cells(rows: list[Row], width: int, may_be_short: bool) -> list[Sequence[str]]:
    for line, cells in rows:
        if len(cells) > width or (len(cells) < width and not may_be_short):
            raise Malformed(
                line, f"expected {width} fields, and found {len(cells)}: {listing(cells, 6)}. Mend the row."
            )
        cells += [""] * (width - len(cells))
    return list(zip(*(cells for _, cells in rows), strict=True))


def _distinct(names: list[str]) -> list[str]:
    return [name if name and name not in names[:index] else f"{name}{index + 1}" for index, name in enumerate(names)]


def _in_bulk(text: str, data: list[Row], delimiter: str | None, ends: Sequence[int]) -> list[np.ndarray] | None:
    """The columns of a long table of plain numbers, or None for any other."""
    if len(data) < SAMPLE_ROWS // 2 or delimiter == ";":
        return None
    body = "\n" + text.split("\n", data[0][0] - 1)[-1]
    kinds = [
        np.int64
        if index in ends or all(cells[index : index + 1] and cells[index].isdigit() for _, cells in data)
        else float
        for index in range(len(data[0][1]))
    ]
    if _UNPLAIN_INTEGER.search(body):
        return None
    try:
        with warnings.catch_warnings(action="error"):  # Older NumPy only warns when it cuts 1.5 to 1.
            table = np.loadtxt(io.StringIO(body), [("", kind) for kind in kinds], delimiter=delimiter, ndmin=1)
    except (ValueError, OverflowError, Warning):
        return None
    return [table[name] for name in table.dtype.names or ()]


def _labelled(tails: Any, heads: Any) -> tuple[list[Any], np.ndarray]:
    """Integer labels in rising order, and text in the order met."""
    if not isinstance(tails, np.ndarray):
        position: dict[str, int] = {}
        ends = np.array([position.setdefault(cell, len(position)) for cell in chain(*zip(tails, heads, strict=True))])
        if isinstance((labels := typed_labels(list(position)))[0], str):
            return labels, ends
        tails, heads = np.array(labels)[ends.reshape(-1, 2).T]
    ids, ends = np.unique(np.column_stack([tails, heads]), return_inverse=True)
    return ids.tolist(), ends


def _dictionaries(cells: Sequence[str], lines: Sequence[int]) -> Columns:
    """The last column of a networkx edge list."""
    records = []
    for cell, line in zip(cells, lines, strict=True):
        try:
            records.append({} if cell == "{}" else {str(name): value for name, value in ast.literal_eval(cell).items()})
        except (ValueError, TypeError, SyntaxError, AttributeError, RecursionError, MemoryError):
            raise Malformed(line, f"expected a dictionary of attributes, and found {cell[:40]!r}.") from None
    return columns_of(records)


def _is_matrix(rows: list[list[str]]) -> bool:
    """Whether the first rows are those of a square symmetric matrix with a zero diagonal, labelled or not."""
    labels = [cells[0] for cells in rows[1:]]
    if len(labels) > 2 and rows[0][1 : len(rows)] == labels:
        rows = [cells[1:] for cells in rows[1:]]
    size = len(rows)
    if size < 3 or any(len(cells) < size for cells in rows) or (len(rows[0]) > size and size < SAMPLE_ROWS - 1):
        return False
    is_symmetric = all(rows[one][other] == rows[other][one] for one in range(size) for other in range(one))
    return is_symmetric and all(re.fullmatch(r"0([.,]0*)?(e\+0+)?", rows[index][index]) for index in range(size))


def read_edge_table(text: str, options: TableOptions) -> FileGraph:
    delimiter, wanted = sniff_delimiter(text), [str(column) for column in options.columns or ()]
    rows = split_rows(text, delimiter)
    if not (sample := list(islice(rows, SAMPLE_ROWS))):
        raise InputError("The file has only comments, so the graph has no vertices.")
    if not wanted and _is_matrix([cells for _, cells in sample]):
        raise InputError(
            "The table looks like an adjacency matrix. Give one edge per row, or name the ends with columns=."
        )
    header, start = find_start(sample, options.header, [*wanted, *options.mentioned])
    if not (data := sample[start:]):
        raise InputError("The table has a header but no rows, so the graph has no vertices.")
    if start and header is None:
        warn(f"Line {sample[0][0]} is taken for a title, and left out.")
    width = len(header) if header else max(2, *(len(cells) for _, cells in (data if delimiter else data[:1])))
    names = header or commented_header(text, width)
    if names is None and len(wanted) == width and not any(column.isdecimal() for column in wanted):
        names, wanted = wanted, []
    numbered = [str(index + 1) for index in range(width)]
    ends = chosen_columns(names or numbered, wanted)[:2] if wanted else named_ends(names or [])
    ends = ends or ((1, 2) if names and width > 2 and not names[0] else (0, 1))  # pandas writes its index first.
    others = [index for index in range(width) if index not in ends]
    is_named, names = (
        names is not None,
        _distinct(names or ["weight" if [i] == others[:1] else n for i, n in enumerate(numbered)]),
    )

    cells: Any = None if options.decimal == "," or len(data[0][1]) != width else _in_bulk(text, data, delimiter, ends)
    if cells is not None:
        columns = Columns({names[index]: cells[index] for index in others})
    else:
        data = [row for row in chain(data, rows) if row[1] != header]  # Files joined together repeat their header.
        cells, lines = _cells(data, width, may_be_short=delimiter is not None), [line for line, _ in data]
        for index in ends:
            if "" in cells[index]:
                raise Malformed(
                    lines[cells[index].index("")], "an edge needs two ends. Add the other, or remove the row."
                )
        if width == 3 and not is_named and cells[2][0].startswith("{"):
            columns = _dictionaries(cells[2], lines)
        else:
            columns = typed_columns({names[index]: cells[index] for index in others}, lines, delimiter, options.decimal)
    columns.aliases = {numbered[index]: names[index] for index in others if names[index] in columns.values}
    if "weight" in columns.values and not is_named:
        columns.aliases["length"] = "weight"
    graph = FileGraph(*_labelled(cells[ends[0]], cells[ends[1]]), columns)
    graph.directed = bool(re.match(r"\s*#\s*Directed graph", text))
    if not isinstance(cells[0], np.ndarray) and (odd := odd_label(list(graph.labels))) is not None:
        line = next(line for line, row in data if odd in (row[ends[0]], row[ends[1]]))
        warn(f"Line {line}: the vertex {odd!r} is not an integer like most others, so all labels are read as text.")
    is_apart = len(graph.ends) > 5 and isinstance(graph.labels[0], str) and graph.ends[1:].min() > 1
    if is_apart and header is None and options.header is None:
        warn(f"Line {data[0][0]} is read as an edge, but no other meets it. If it is a header, pass header=True.")
    return graph


def add_vertex_table(graph: FileGraph, text: str, decimal: str | None) -> None:
    """The ids are in the column with a name like id, else in the first. Without a header, numbers are coordinates."""
    delimiter, position = sniff_delimiter(text), {str(label): index for index, label in enumerate(graph.labels)}
    # Where names became the labels, the ids still count.
    position = {str(old): index for index, old in enumerate(graph.vertices.values.get("id", ()))} | position
    position = {f"{text}.0": index for text, index in position.items() if text.isdigit()} | position  # From pandas.
    rows = list(split_rows(text, delimiter))
    width = max((len(cells) for _, cells in rows[len(rows) // 2 :]), default=0)
    rows = rows[next((index for index, (_, cells) in enumerate(rows) if len(cells) >= width), 0) :]
    if width < 2:
        raise InputError("The vertex table needs a column of ids and at least one more.")
    first = rows[0][1]
    if first[0] in position or is_number(first[0]):
        axes = ["x", "y", "z"] if len(first) in (3, 4) and all(map(is_number, first[1:])) else []
        names = ["id", *(axes or ["name"] * (not is_number(first[1])))][: len(first)]
        names += [str(index + 1) for index in range(len(names), len(first))]
    else:
        names, rows = _distinct(first), [row for row in rows if row[1] != first]
    cells, lines = _cells(rows, len(names), may_be_short=delimiter is not None), [line for line, _ in rows]
    named = [index for wanted in _ID_NAMES for index, name in enumerate(names) if name.casefold() == wanted]
    key = next((index for index in [*named, 0] if cells and not position.keys().isdisjoint(cells[index])), None)
    if key is None:
        raise InputError(
            f"No id in the vertex table is a vertex of the graph, such as {graph.labels[0]!r}. Put ids first."
        )
    row_of: dict[int, int] = {}
    for row, cell in enumerate(cells[key]):
        if cell in position and rows[row_of.setdefault(position[cell], row)][1] != rows[row][1]:
            raise Malformed(lines[row], f"the vertex {cell!r} was described before. Keep one row for it.")
    if strangers := [cell for cell in cells[key] if cell not in position]:
        warn(
            f"Rows of the vertex table that match no vertex are left out ({len(strangers):,}): {listing(strangers, 3)}."
        )
    columns = typed_columns({name: cells[i] for i, name in enumerate(names) if i != key}, lines, delimiter, decimal)
    for name, values in columns.values.items():
        raw = cells[names.index(name)] if name.casefold() in ("name", "label") else values
        graph.vertices.values[name] = [raw[row_of[v]] if v in row_of else None for v in range(len(graph.labels))]
    graph.vertices.faults.update(columns.faults)
