import pytest

import mesp_plugins as mp
from tests.support.hosts import GraphTool

pytestmark = pytest.mark.graph_tool


@pytest.fixture
def ring():
    return GraphTool().build(6, [(v, (v + 1) % 6) for v in range(6)], [1, 2, 4, 8, 16, 32])[0]


def test_views_keep_ids_and_lengths(ring):
    from graph_tool import GraphView

    view = GraphView(ring, vfilt=lambda v: int(v) != 1)
    assert mp.mesp(view, source=view.vertex(2)).path == [2, 3, 4, 5, 0]
    assert mp.path_eccentricity(view, [2], weight="length") == 60
    assert mp.path_eccentricity(view, [2], weight=ring.ep.length) == 60
    with pytest.raises(mp.MespError, match="not in the graph"):
        mp.mesp(view, source=1)
    cut = GraphView(ring, efilt=lambda e: ring.ep.length[e] != 4)
    assert mp.path_eccentricity(cut, [2], weight=ring.ep.length) == 59


def test_edge_indices_with_gaps(ring):
    ring.remove_edge(ring.edge(1, 2))
    assert mp.path_eccentricity(ring, [2], weight="length") == 61
    assert mp.path_eccentricity(ring, [2], weight=lambda e: ring.ep.length[e]) == 61
    as_text = ring.new_ep("string")
    for edge in ring.edges():
        as_text[edge] = str(ring.ep.length[edge])
    assert mp.path_eccentricity(ring, [2], cover=[4], weight=as_text) == 12


def test_a_vertex_map_is_no_length(ring):
    with pytest.raises(TypeError, match="edge property map"):
        mp.mesp(ring, weight=ring.new_vp("int"))
