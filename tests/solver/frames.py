"""Small models, written briefly. Units are m and kN."""

import numpy as np

from structural_workbench.solver import build_model, solve

E, G, ALPHA, DENSITY = 2e8, 8e7, 1.2e-5, 7.85
A, IY, IZ, J = 5e-3, 8e-5, 2e-5, 1e-5
EA, EI, EIZ, GJ = E * A, E * IY, E * IZ, G * J
PINNED = {"fixed": ["ux", "uy", "uz"]}
FORK = {"fixed": ["ux", "uy", "uz", "rx"]}
ROLLER = {"fixed": ["uy", "uz"]}
FIXED = {"fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]}


def member(*nodes, **fields):
    return {"nodes": [str(node) for node in nodes], "material": "M", "section": "S", **fields}


def frame(nodes, members, supports, loads=(), section=None, **tables):
    """Nodes and members are numbered from 1, and the loads are the case "L"."""
    return {
        "format": 1,
        "materials": {"M": {"E": E, "nu": 0.25, "alpha": ALPHA, "density": DENSITY}},
        "sections": {"S": {"A": A, "Iy": IY, "Iz": IZ, "J": J, **(section or {})}},
        "nodes": {str(n): list(map(float, position)) for n, position in enumerate(nodes, 1)},
        "members": {str(n): entry for n, entry in enumerate(members, 1)},
        "supports": {str(node): support for node, support in supports.items()},
        "load_cases": {"L": list(loads)},
        **tables,
    }


def beam(length, start, end, loads=(), fields=None, **tables):
    """One member along X. An end without a support is None."""
    supports = {node: support for node, support in ((1, start), (2, end)) if support}
    nodes = [(0, 0, 0), (length, 0, 0)]
    return frame(nodes, [member(1, 2, **(fields or {}))], supports, loads, **tables)


def nodal(node, force=(0, 0, 0), moment=(0, 0, 0)):
    return {"type": "nodal", "node": str(node), "force": list(force), "moment": list(moment)}


def point(at, force=(0, 0, 0), moment=(0, 0, 0), on=1, **fields):
    values = {"force": list(force), "moment": list(moment)}
    return {"type": "point", "member": str(on), "at": at, **values, **fields}


def line(q=(0, 0, 0), on=1, extent=None, **fields):
    ends = {} if extent is None else {"from": extent[0], "to": extent[1]}
    return {"type": "line", "member": str(on), "q": list(q), **ends, **fields}


def weight(g=9.81):
    return {"type": "self_weight", "g": [0, 0, -g]}


def results(description, kind=None, **settings):
    analysis = {**description.get("analysis", {}), **settings, **({"type": kind} if kind else {})}
    return solve(build_model({**description, "analysis": analysis}))


def solved(description, kind=None, **settings):
    return results(description, kind, **settings)["L"]


def value(case, quantity, x, on=0, side="right"):
    return case.members.at(on, x, side)[quantity][0]


def warned(found, *words):
    return any(all(word in warning.message for word in words) for warning in found.warnings)


def assert_same(got, wanted, tolerance=1e-8):
    """Relative to the largest of the wanted values."""
    wanted = np.asarray(wanted, float)
    np.testing.assert_allclose(got, wanted, rtol=0, atol=tolerance * np.abs(wanted).max())
