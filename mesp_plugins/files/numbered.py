"""Formats whose vertices are the numbers from 1: DIMACS and PACE, METIS, Matrix Market and Pajek."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from mesp_plugins.adapting import is_symmetric
from mesp_plugins.files.graph import FileGraph, columns_of, lengths_column
from mesp_plugins.files.text import Malformed, declared_size, integer, number, numbered_fields


class _Edges:
    def __init__(self, size: int) -> None:
        self.size = size
        self.ends: list[int] = []
        self.lengths: list[Any] = []

    def add(self, fields: list[str], line: int) -> None:
        if len(fields) < 2:
            raise Malformed(line, "an edge needs two ends.")
        self.ends += integer(fields[0], line, 1, self.size) - 1, integer(fields[1], line, 1, self.size) - 1
        self.lengths.append(number(fields[2], line) if len(fields) > 2 else None)

    def check_count(self, declared: int, line: int) -> None:
        if len(self.lengths) != declared:
            raise Malformed(
                line, f"the header declares {declared:,} edges, but {len(self.lengths):,} follow. Is the file whole?"
            )

    def graph(self, are_arcs: bool = False) -> FileGraph:
        """Arcs that all come in opposite pairs are an undirected graph."""
        graph = FileGraph(range(1, self.size + 1), np.array(self.ends), lengths_column(self.lengths))
        if are_arcs:
            graph.directed = not is_symmetric(
                self.size, graph.ends[:, 0], graph.ends[:, 1], np.array(self.lengths, float)
            )
        return graph


def read_dimacs(text: str) -> FileGraph:
    lines = numbered_fields(text, "c")
    first, header = next(lines, (1, []))
    if len(header) < 4 or header[0] != "p":
        raise Malformed(first, "expected a header such as 'p sp VERTICES EDGES'.")
    size, count = declared_size(header[2], header[3], first, text)
    edges, are_arcs = _Edges(size), False
    for line, fields in lines:
        are_arcs |= fields[0] == "a"
        if fields[0] != "n":
            edges.add(fields[1:] if fields[0] in ("a", "e") else fields, line)
    # Colouring instances often count each edge from both ends.
    edges.check_count(len(edges.lengths) if header[1] == "edge" and count == 2 * len(edges.lengths) else count, first)
    graph = edges.graph(are_arcs)
    if names := dict(re.findall(r"^c tab (\d+) \| (.*\S)", text, re.MULTILINE)):
        graph.vertices.values["name"] = [names.get(str(label)) for label in graph.labels]
    return graph


def read_metis(text: str) -> FileGraph:
    # A blank line is a vertex without neighbours.
    lines = [(line, row.split()) for line, row in enumerate(text.split("\n"), 1) if not row.lstrip().startswith("%")]
    start = next((index for index, (_, fields) in enumerate(lines) if fields), 0)
    (first, header), lines = lines[start] if lines else (1, []), lines[start + 1 :]
    if not 2 <= len(header) <= 4 or not re.fullmatch("[01]{1,3}", [*header, "0"][2]):
        raise Malformed(first, "expected the header 'VERTICES EDGES [FORMAT [WEIGHTS]]'.")
    size, count = declared_size(header[0], header[1], first, text)
    has_size, has_weights, has_lengths = map(int, [*header, "0"][2].zfill(3))
    leading = has_size + has_weights * (integer(header[3], first, 1) if len(header) == 4 else 1)
    if extra := [line for line, fields in lines[size:] if fields]:
        raise Malformed(extra[0], f"the header declares only {size:,} vertices.")
    arcs, weights = _Edges(size), list[Any]([None] * size)
    for vertex, (line, fields) in enumerate(lines[:size]):
        if len(fields) < leading or (has_lengths and (len(fields) - leading) % 2):
            raise Malformed(line, "a weight is missing.")
        weights[vertex] = number(fields[has_size], line) if has_weights else None
        for index in range(leading, len(fields), 1 + has_lengths):
            arcs.add([str(vertex + 1), *fields[index : index + 1 + has_lengths]], line)
    if arcs.graph(are_arcs=True).directed:
        raise Malformed(first, "in this format every edge is listed at both its ends, but some are not.")
    edges, ends = _Edges(size), np.reshape(arcs.ends, (-1, 2))
    once = np.flatnonzero(ends[:, 0] <= ends[:, 1])
    edges.ends, edges.lengths = ends[once].ravel().tolist(), [arcs.lengths[arc] for arc in once.tolist()]
    edges.check_count(count, first)
    graph = edges.graph()
    graph.vertices = lengths_column(weights)
    return graph


def read_matrix_market(text: str) -> FileGraph:
    banner = text.lstrip().split("\n", 1)[0].lower().split()
    if banner[:3] != ["%%matrixmarket", "matrix", "coordinate"] or len(banner) != 5 or banner[3] == "complex":
        raise Malformed(1, "expected '%%MatrixMarket matrix coordinate', and real, integer or pattern entries.")
    lines = numbered_fields(text, "%")
    first, header = next(lines, (1, []))
    if len(header) != 3 or header[0] != header[1]:
        raise Malformed(first, "expected the size of a square matrix, 'ROWS COLUMNS ENTRIES'.")
    size, count = declared_size(header[0], header[2], first, text)
    edges = _Edges(size)
    for line, fields in lines:
        if len(fields) != (expected := 2 if banner[3] == "pattern" else 3):
            raise Malformed(line, f"expected {expected} fields, and found {len(fields)}.")
        edges.add(fields, line)
    edges.check_count(count, first)
    return edges.graph(are_arcs=banner[4] == "general")


def _pajek_vertex(row: str, line: int, size: int) -> tuple[int, dict[str, Any]]:
    index, quoted, bare, rest = re.findall(r'(\S+)\s*(?:"([^"]*)"|(\S*))(.*)', row)[0]
    place = re.findall(r"\S+", re.findall(r"^(?:\s+[-+.\d][-+.\deE]*(?!\S))*", rest)[0])
    axes = {axis: number(value, line) for axis, value in zip("xyz", place, strict=False)}
    return integer(index, line, 1, size) - 1, {"name": quoted or bare or None, **axes}


def read_pajek(text: str) -> FileGraph:
    """networkx's reader merges vertices of equal name and stops at comments, hence this one."""
    rows, edges, section = text.split("\n"), None, "*network"
    records: list[dict[str, Any]] = []
    has_arcs = False
    for line, fields in numbered_fields(text, "%"):
        if fields[0].startswith("*"):
            section = fields[0].lower()
            if section == "*vertices" and edges is None:
                edges = _Edges(declared_size([*fields, ""][1], "0", line, text)[0])
                records = [{}] * edges.size
            elif section in ("*partition", "*vector") and edges is not None:
                break
            elif section not in ("*network", "*edges", "*arcs", "*edgeslist", "*arcslist"):
                raise Malformed(line, f"the section {fields[0]} is not supported. Save the network as lists of edges.")
        elif edges is None or section == "*network":
            raise Malformed(line, "expected '*Vertices COUNT' first.")
        elif section == "*vertices":
            index, record = _pajek_vertex(rows[line - 1], line, edges.size)
            records[index] = record
        else:
            has_arcs |= section.startswith("*arcs")
            has_length = len(fields) > 2 and not fields[2].isalpha()
            for edge in (
                [[fields[0], head] for head in fields[1:]] if section.endswith("list") else [fields[: 2 + has_length]]
            ):
                edges.add(edge, line)
    if edges is None:
        raise Malformed(1, "expected '*Vertices COUNT'.")
    graph = edges.graph(has_arcs)
    graph.vertices = columns_of(records)
    return graph.labelled_by("name")
