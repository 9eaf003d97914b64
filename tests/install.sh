#!/usr/bin/env bash
# A wheel and a git URL must each install and work outside the checkout, with no optional library.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"$checkout/.venv/bin/pip" wheel -q --no-deps -w dist "$checkout"
"$checkout/.venv/bin/python" -m venv venv
for requirement in dist/*-py3-none-any.whl "git+file://$checkout"; do
  venv/bin/pip install -q --disable-pip-version-check "$requirement"
  venv/bin/python - <<'PYTHON'
import importlib.util

import networkx as nx

import mesp_graph_tool, mesp_igraph
import mesp_plugins as mp

assert not any(importlib.util.find_spec(name) for name in ("backends", "tests", "igraph", "scipy"))
assert mp.mesp(nx.cycle_graph(12)).eccentricity == 3
PYTHON
  echo "Installed and ran $requirement"
  venv/bin/pip uninstall -q -y mesp-plugins
done
