import hashlib
import importlib.util
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent


def _kernel_cache():
    """numba's cache misses a change in a callee's file and ignores the bounds flag, so key it by both."""
    digest = hashlib.sha256(os.environ.get("NUMBA_BOUNDSCHECK", "").encode())
    for path in sorted((ROOT / "mesp_plugins").rglob("*.py")):
        if b"core.jit" in (text := path.read_bytes()) or path.name == "jit.py":
            digest.update(text)
    digest.update(importlib.util.find_spec("numpy").origin.encode())
    return ROOT / ".cache" / "numba" / digest.hexdigest()[:16]


os.environ["NUMBA_CACHE_DIR"] = str(_kernel_cache())

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("EXAMPLES", 150)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_runtest_setup(item):
    if item.get_closest_marker("graph_tool") and importlib.util.find_spec("graph_tool") is None:
        (pytest.fail if os.environ.get("REQUIRE_GRAPH_TOOL") else pytest.skip)("graph-tool is not installed")
