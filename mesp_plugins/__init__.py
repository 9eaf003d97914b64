"""Central paths, centres, median paths and shortcuts, on the graph that you already have."""

from mesp_plugins.api.catalogue import methods
from mesp_plugins.api.eccentric_path import mesp, path_eccentricity
from mesp_plugins.api.prepared import prepare
from mesp_plugins.errors import Interrupted, MespError, MespWarning

__version__ = "0.1.0"

__all__ = [
    "Interrupted",
    "MespError",
    "MespWarning",
    "mesp",
    "methods",
    "path_eccentricity",
    "prepare",
]
