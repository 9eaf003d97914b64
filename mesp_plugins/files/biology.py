"""Assembly graphs (GFA 1), phylogenies (Newick) and neurons (SWC)."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

import numpy as np

from mesp_plugins.files.graph import Columns, FileGraph, columns_of, lengths_column
from mesp_plugins.files.text import Malformed, integer, number, numbered_fields

_NEWICK_TOKEN = re.compile(r"\s+|\[[^\]]*\]|'((?:[^']|'')*+)'|([(),:;])|([^(),:;\[\]'\s][^(),:;\[\]\n]*)|(.)")


def _positions(links: list[tuple[int, Any, Any]], position: dict[Any, int], kind: str) -> np.ndarray:
    for line, *ends in links:
        for end in ends:
            if end not in position:
                raise Malformed(line, f"the {kind} {end!r} is not defined in the file.")
    return np.array([(position[one], position[other]) for _, one, other in links])


def read_gfa(text: str) -> FileGraph:
    """A vertex per segment and an edge per link or jump; strands are ignored."""
    position: dict[str, int] = {}
    records: list[dict[str, Any]] = []
    links = []
    for line, fields in numbered_fields(text, "#"):
        if len(fields[0]) != 1 or fields[0] == "E" or "VN:Z:2.0" in fields[1:2]:
            raise Malformed(line, "this is not a line of GFA 1.")
        if fields[0] == "S":
            if len(fields) < 3 or fields[1] in position:
                raise Malformed(line, "a segment needs a name of its own, and a sequence or '*'.")
            position[fields[1]] = len(records)
            tags = {tag[:2]: number(tag[5:], line) for tag in fields[3:] if tag[2:5] in (":i:", ":f:")}
            records.append({"length": tags.pop("LN", None if fields[2] == "*" else len(fields[2])), **tags})
        elif fields[0] in "LJ":
            if len(fields) < 5 or not {fields[2], fields[4]} <= {"+", "-"}:
                raise Malformed(line, "a link needs two segments, each with + or -.")
            links.append((line, fields[1], fields[3]))
    return FileGraph(list(position), _positions(links, position, "segment"), vertices=columns_of(records))


def read_swc(text: str) -> FileGraph:
    """Edges get the attribute ``length`` from the coordinates."""
    position: dict[int, int] = {}
    rows: list[list[float]] = []
    links = []
    for line, fields in numbered_fields(text.replace(",", " "), "#"):
        if len(fields) < 7 or (point := integer(fields[0], line)) in position:
            raise Malformed(line, "expected a new id, a type, x, y, z, a radius and a parent.")
        position[point] = len(rows)
        rows.append([number(field, line) for field in fields[1:6]])
        if (parent := integer(fields[6], line, -1)) >= 0:
            links.append((line, parent, point))
    links = [link for link in links if link[1] or 0 in position]  # Some programs mark the root with 0.
    graph = FileGraph(list(position), _positions(links, position, "parent"))
    graph.vertices = Columns(dict(zip(("type", "x", "y", "z", "radius"), zip(*rows, strict=True), strict=False)))
    points = np.array(rows, float).reshape(-1, 5)[:, 1:4]
    with np.errstate(all="ignore"):
        lengths = np.linalg.norm(points[graph.ends[:, 0]] - points[graph.ends[:, 1]], axis=1)
    graph.edges = lengths_column(lengths.tolist(), "length")
    return graph


def _newick_labels(names: list[str | None]) -> list[str]:
    """Nodes without a name of their own, such as those that carry a support value, are numbered."""
    uses, prefix = Counter(names), "node"
    while any(name and re.fullmatch(rf"{prefix}\d+", name) for name in uses):
        prefix += "_"
    return [name if name and uses[name] == 1 else f"{prefix}{node}" for node, name in enumerate(names)]


def read_newick(text: str) -> FileGraph:
    """Without recursion, so any depth will do."""
    parents, names, lengths = [-1], list[str | None]([None]), list[Any]([None])
    node, line, state = 0, 1, "new"  # Then "closed", "named", "colon", "measured" and "ended".
    for token in _NEWICK_TOKEN.finditer(text):
        quoted, mark, bare, stray = token.groups()
        if token.lastindex is None:
            pass
        elif state == "ended":
            raise Malformed(line, "more follows the tree's ';'. Give one tree per file.")
        elif state == "colon":
            lengths[node], state = number(token[0].strip(), line), "measured"
        elif (mark == "(" and state == "new") or (mark == "," and node > 0):
            parents.append(node if mark == "(" else parents[node])
            names.append(None)
            lengths.append(None)
            node, state = len(parents) - 1, "new"
        elif mark == ")" and node > 0:
            node, state = parents[node], "closed"
        elif (mark == ":" and state != "measured") or (mark == ";" and node == 0):
            state = "colon" if mark == ":" else "ended"
        elif mark is None and stray is None and state in ("new", "closed"):
            names[node], state = bare.strip() if quoted is None else quoted.replace("''", "'"), "named"
        else:
            raise Malformed(
                line, f"unexpected {token[0][:40]!r} at character {token.start() + 1:,}. Check the brackets."
            )
        line += token[0].count("\n")
    if node > 0 or state == "colon":
        raise Malformed(text.rstrip().count("\n") + 1, "the tree is cut short: a bracket or a length is missing.")
    graph = FileGraph(_newick_labels(names), np.column_stack([parents, range(len(parents))])[1:])
    graph.edges = lengths_column(lengths[1:], "length")
    if any(name not in (None, label) for name, label in zip(names, graph.labels, strict=True)):
        graph.vertices.values["name"] = names
    return graph
