"""mesp-plugins for graph-tool: every public call as a function here, and after `install` as a method."""

from __future__ import annotations

from mesp_graph_tool._writing import property_maps, set_attributes, with_shortcut
from mesp_plugins.surfaces import Call, Surface

_surface = Surface(__name__, [property_maps, set_attributes, with_shortcut])
__all__ = ["install", "property_maps", "set_attributes", "uninstall", "with_shortcut"]
__all__ += list(_surface.calls)


def __getattr__(name: str) -> Call:
    return _surface.function(name)


def install() -> None:
    """Add the calls to ``graph_tool.Graph``, except those it has, and let networkx dispatch on its graphs."""
    from graph_tool import Graph

    _surface.install(Graph)


def uninstall() -> None:
    """Remove what `install` added."""
    from graph_tool import Graph

    _surface.uninstall(Graph)
