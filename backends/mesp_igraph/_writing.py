"""Results written onto igraph graphs."""

from __future__ import annotations

from typing import Any

from mesp_igraph.adapter import IgraphAdapter
from mesp_plugins.api.marks import Marks
from mesp_plugins.api.prepared import adapted
from mesp_plugins.surfaces import with_weights_alias


@with_weights_alias
def set_attributes(G: Any, result: Any, *, prefix: str = "mesp", weight: Any = None) -> None:
    """Write a result onto ``G`` itself, as the attributes ``{prefix}_selected``, ``_order`` and ``_distance``.

    Edges get ``{prefix}_selected``. A result with a number per vertex gives ``{prefix}_value`` instead.
    """
    marks = Marks(adapted(G, weight, ignore_direction=True, largest_component=True), result)
    used = marks.edge_column(IgraphAdapter().read(G, weight))
    for name, column in marks.vertex_columns().items():
        G.vs[f"{prefix}_{name}"] = column.tolist()
    if marks.values is None:
        G.es[f"{prefix}_selected"] = used.tolist()
