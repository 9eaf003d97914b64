"""The formats that networkx reads: GraphML, GML, GEXF, graph6 and sparse6."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import ParseError

import networkx as nx
import numpy as np

from mesp_plugins.errors import InputError
from mesp_plugins.files.graph import FileGraph, columns_of
from mesp_plugins.files.text import Malformed, declared_size

_GEXF = "http://www.gexf.net/1.2draft"
# What networkx's readers raise on content that they do not expect.
_FAULTS = (nx.NetworkXError, ValueError, KeyError, TypeError, AttributeError, IndexError, RecursionError)


def _flattened(attributes: dict[str, Any]) -> dict[str, Any]:
    """With the position that GML and GEXF nest brought to the top, and without the rest of their styling."""
    flat = {name: value for name, value in attributes.items() if name not in ("viz", "graphics")}
    nested = attributes.get("viz", attributes.get("graphics"))
    place = nested.get("position", nested) if isinstance(nested, dict) else {}
    return {axis: place[axis] for axis in "xy" if axis in place} | flat


def _read(reader: Callable[[], Any], kind: str) -> FileGraph:
    try:
        with warnings.catch_warnings(action="ignore"):
            G = reader()
    except ParseError as error:
        raise Malformed(error.position[0], f"this is not well-formed XML ({str(error).split(':')[0]}).") from None
    except _FAULTS as error:
        problem = f"this is not valid {kind} ({' '.join(str(error).split())[:150]})."
        if place := re.search(r"at \((\d+), \d+\)", str(error)):
            raise Malformed(int(place[1]), problem) from None
        raise InputError(problem.capitalize()[0] + problem[1:]) from None
    position = {label: index for index, label in enumerate(G)}
    node_default, edge_default = (G.graph.get(f"{kind}_default") or {} for kind in ("node", "edge"))
    return FileGraph(
        list(G),
        np.array([(position[u], position[v]) for u, v in G.edges()]),
        columns_of([edge_default | _flattened(attributes) for *_, attributes in G.edges(data=True)]),
        columns_of([node_default | _flattened(attributes) for _, attributes in G.nodes(data=True)]),
        G.is_directed(),
        {name: value for name, value in G.graph.items() if isinstance(value, str | int | float)},
    )


def _as_utf8(xml: str) -> io.BytesIO:
    """The text is decoded already, so its declaration must go."""
    return io.BytesIO(re.sub(r"^\s*<\?xml[^>]*>", "", xml, count=1).encode(errors="replace"))


def read_graphml(text: str) -> FileGraph:
    return _read(lambda: nx.read_graphml(_as_utf8(text), force_multigraph=True), "GraphML")


def read_gexf(text: str) -> FileGraph:
    # networkx knows only some of the namespaces that Gephi has used. What we read is the same in all.
    text = re.sub(r"""xmlns=(["'])[^"']*gexf[^"']*\1""", f'xmlns="{_GEXF}"', text, count=1)
    text = re.sub(r"""xmlns:viz=(["'])[^"']*\1""", f'xmlns:viz="{_GEXF}/viz"', text, count=1)
    text = text.replace("<attvalue id=", "<attvalue for=")  # As the first version called it.
    return _read(lambda: nx.read_gexf(_as_utf8(text)), "GEXF").labelled_by("label")


def read_gml(text: str) -> FileGraph:
    if not re.search(r"\bmultigraph\s+\d", text):  # Only networkx announces parallel edges.
        text = re.sub(r"(?m)^(\s*graph\s*\[)", r"\1 multigraph 1 ", text, count=1)
    graph = _read(lambda: nx.parse_gml(text.split("\n"), label="id"), "GML")
    is_plain = all(isinstance(label, str | int) for label in graph.vertices.values.get("label", ()))
    return graph.labelled_by("label") if is_plain else graph


def read_graph6(text: str) -> FileGraph:
    code, *others = re.sub(r">>(graph|sparse)6<<", "", text).split() or [""]
    if others or not re.fullmatch(r":?[?-~]+", code):
        raise Malformed(1 + bool(others), "expected one graph in graph6 or sparse6 code.")
    size = 0
    for digit in re.findall(r"^:?(?:~~(.{6})|~(.{3})|(.))", code)[0]:
        for character in digit:
            size = 64 * size + ord(character) - 63
    declared_size(str(size), "0", 1, text)
    return _read(lambda: (nx.from_sparse6_bytes if code[0] == ":" else nx.from_graph6_bytes)(code.encode()), "graph6")
