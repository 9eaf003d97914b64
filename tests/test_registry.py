from importlib.metadata import EntryPoint
from types import SimpleNamespace

import networkx as nx
import pytest

import mesp_plugins as mp
from mesp_plugins import registry
from mesp_plugins.hookspecs import Adapter, EdgeList, Method, hookimpl
from mesp_plugins.problems import PathSolution


class WordAdapter(Adapter):
    name = "word"

    def accepts(self, graph):
        return isinstance(graph, str)

    def read(self, graph, weight):
        return EdgeList(
            labels=graph,
            tails=range(len(graph) - 1),
            heads=range(1, len(graph) + graph.count("!"))[-len(graph) + 1 :],
        )


def method(name, **fields):
    defaults = {
        "guarantee": "none",
        "cost": "O(1)",
        "exact": False,
        "run": lambda *_: PathSolution([0], 9, 0),
    }
    return Method(problem="mesp", name=name, **{**defaults, **fields})


class Plugin:
    def __init__(self, methods=(), adapters=()):
        self.methods, self.adapters = methods, adapters

    @hookimpl
    def mesp_methods(self):
        return self.methods

    @hookimpl
    def mesp_adapters(self):
        return self.adapters


@pytest.fixture
def install(monkeypatch):
    def install(*entries, **plugins):
        found = [
            *entries,
            *(SimpleNamespace(name=name, load=lambda p=plugin: p) for name, plugin in plugins.items()),
        ]
        monkeypatch.setattr(registry, "entry_points", lambda group: found)
        registry._load.cache_clear()

    yield install
    registry._load.cache_clear()


def test_a_plugin_adds_an_adapter_and_a_method(install):
    install(words=Plugin([method("first")], [WordAdapter()]))
    assert mp.mesp("abc", source="a").path == ["a", "b", "c"]
    assert mp.mesp("abc", method="first").path == ["a"]
    assert "first" in [info.name for info in mp.methods("mesp")]


def test_edges_out_of_range_never_reach_a_kernel(install):
    install(words=Plugin(adapters=[WordAdapter()]))
    with pytest.raises(mp.MespError, match="adapter"):
        mp.mesp("ab!")


def test_auto_takes_the_cheapest_exact_method_that_applies(install):
    only_small = method("small", exact=True, rank=0, declines=lambda graph, _: "too big" if graph.size > 4 else None)
    install(plugin=Plugin([only_small, method("rough", rank=-1)]))
    assert mp.mesp(nx.cycle_graph(4)).method == "small"
    assert mp.mesp(nx.cycle_graph(9)).method == "witness"
    with pytest.raises(mp.MespError, match="too big"):
        mp.mesp(nx.cycle_graph(9), method="small")


@pytest.mark.parametrize("broken", [Plugin([method("witness")]), Plugin(["no method"]), Plugin(adapters=7)])
def test_a_faulty_plugin_is_named_and_left_out(install, broken):
    install(broken=broken, good=Plugin([method("first")]))
    with pytest.warns(mp.MespWarning, match="'broken'"):
        assert mp.mesp(nx.cycle_graph(9)).eccentricity == 2
    assert mp.mesp(nx.cycle_graph(9), method="first").path == [0]


def test_a_plugin_that_cannot_be_imported(install):
    install(EntryPoint("absent", "no_such_module", "mesp_plugins"))
    with pytest.warns(mp.MespWarning, match="'absent'.*no_such_module"):
        assert mp.methods()


def test_methods_state_guarantee_and_cost():
    assert all(info.guarantee and info.cost for info in mp.methods())
    with pytest.raises(mp.MespError, match="'mesp'"):
        mp.methods("colouring")
