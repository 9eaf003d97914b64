"""What earlier releases stored still opens. Add a file for each new format, and never regenerate one."""

import pickle
from pathlib import Path

import pytest

import mesp_plugins as mp


@pytest.mark.filterwarnings("ignore:numpy.core:DeprecationWarning")
def test_a_prepared_graph_of_format_1():
    # a -1.5- (1, 2) -2- 7 -4- d, with e at 1 from (1, 2); the component x - y was left out.
    G = pickle.loads(Path(__file__).with_name("prepared_format_1.pickle").read_bytes())
    assert mp.eccentricity(G) == {"a": 7.5, (1, 2): 6, 7: 4, "d": 7.5, "e": 7}
    assert mp.distance_sum(G, ["a", (1, 2), 7], demand="people") == 5 * 4 + 6 * 1
    with pytest.raises(mp.MespError, match="largest component"):
        mp.mesp(G, source="x")


def test_a_later_format_asks_for_an_upgrade():
    restore, (version, stored) = mp.prepare([(0, 1)]).__reduce__()
    with pytest.raises(mp.MespError, match="Upgrade"):
        restore(version + 1, stored)
