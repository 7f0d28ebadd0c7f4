"""The example, against statics and the string formula."""

import numpy as np
import pytest

from structural_workbench import api
from structural_workbench.examples import EXAMPLES
from structural_workbench.examples.sketching import edge_at, point


def test_the_footbridge(doc):
    results = api.solve(EXAMPLES["footbridge"].build(doc))
    permanent, crowd, modes = results["Permanent"], results["Crowd"], results.modes
    weight = permanent.balance.reactions[2]
    assert max(abs(permanent.displacement(point(x, 1.5, 0))[2]) for x in range(-16, 33)) < 0.004
    assert crowd.balance.reactions[2] - weight == pytest.approx(5e3 * 3 * 48)
    assert modes.total_mass * 9.80665 == pytest.approx(weight)
    assert modes.mass_shares[:, 2].argmax() == 0
    # The two longest stays swing sideways against each other, between ends that hardly move.
    fan = doc.getObjectsByLabel("Near stays")[0]
    stay = permanent.member(edge_at(fan, 12, -1.5, 7))
    tension, mass = stay.at(fraction=0.5)["N"], 7850 * np.pi * 0.011**2
    assert modes[2].frequency == pytest.approx(np.sqrt(tension / mass) / (2 * stay.length), 2e-3)
