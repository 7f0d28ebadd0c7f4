"""What the analyses of `specimens.py` must give."""

from math import asinh, cos, pi, sqrt, tan

from pytest import approx
from scipy.optimize import brentq

from tests.document.bench import ALPHA, DENSITY, EA, EI, GRAVITY, IZ, E, at


def linear(results):
    def up(case, *place):
        return results[case].reaction(at(*place))[2]

    yield up("L", 6), 3 / 8 * 10e3 * 6
    yield up("Q", 6), 5 / 16 * 16e3
    yield up("ULS", 6), 1.35 * 22.5e3 + 1.5 * 5e3
    yield up("Sinks", 6), -3 * EI * 0.009 / 6**3
    yield results["Wärme"].reaction(at(0))[0], EA * ALPHA * 20
    yield results["Q"].displacement(at(2, 2))[2], -3e3 * 2**3 / (3 * EI)
    yield results["Q"].reaction(at(0, 4))[4], -8e3 * 0.5
    yield up("Weight", 0, 4), GRAVITY * (500 + DENSITY * 0.08 * 3)
    yield up("Q", 4, 10), 2e3 * 4**2 / 4
    yield results["L"].cut([at(11, 0), at(11, 1)], normal=(1, 0, 0)).resultant[2], -1e3
    yield results["L"].displacement(at(12, 0.5))[2], -1e3 * 2**4 / (8 * 30e9 * 0.05**3 / 12), 0.01
    yield results["ULS"].displacement(at(22.5, 1))[2], -1.5 * 40e3 / 20e6


def second_order(results):
    k, sideways = sqrt(500e3 / EI), 10e3 + 0.005 * 500e3
    yield results["L"].reaction(at(0, 20))[4], -sideways * tan(5 * k) / k, 1e-3


def buckling(results):
    for factor, stiffness in zip(results["L"].buckling.factors, (E * IZ, EI), strict=True):
        yield factor, pi**2 * stiffness / (2 * 5) ** 2 / 500e3, 1e-3


def cables(results):
    weight = DENSITY * 1e-3 * GRAVITY

    def misfit(pull):
        return pull * 52 / (E * 1e-3) + 2 * pull / weight * asinh(weight * 26 / pull) - 50

    yield results["L"].reaction(at(50, 24))[0], brentq(misfit, 1, 1e6)
    yield results["Ice"].reaction(at(50, 24))[2], (weight + 2) * 26


def modal(results):
    stiffness = 3 * EI / 5**3
    omega = sqrt(stiffness / 2000)
    yield results.modes[1].frequency, omega / (2 * pi)
    yield results.spectra["Quake"].base_reaction()[0], 3 * 2000
    sway = results.histories["Jolt"].displacement(at(0, 26, 5))[:, 0]
    yield sway[70], 10e3 / stiffness * (1 - cos(omega * 0.7))


FORMS = {
    "Linear": linear,
    "Second order": second_order,
    "Buckling": buckling,
    "Cables": cables,
    "Modal": modal,
}


def checked(name, results):
    """Holds the results to their closed forms, and returns the values that it read."""
    rows = list(FORMS[name](results))
    for found, expected, *share in rows:
        assert found == approx(expected, rel=share[0] if share else 1e-6)
    return [row[0] for row in rows]
