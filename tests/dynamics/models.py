"""Small models with known vibrations, in m, kN and tonnes."""

import numpy as np

from structural_workbench.solver import build_model, solve

E, G, DENSITY = 30e6, 12.5e6, 2.5
SECTION = {"A": 0.12, "Iy": 1.6e-3, "Iz": 0.9e-3, "J": 1.9e-3, "Avy": 0.1, "Avz": 0.1}
MASS, EI, EA = DENSITY * SECTION["A"], E * SECTION["Iy"], E * SECTION["A"]
PINNED = {"fixed": ["ux", "uy", "uz"]}
FIXED = {"fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]}
GRAVITY = 9.80665


def member(start, end, material="heavy", **more):
    return {"nodes": [start, end], "material": material, "section": "S", **more}


def structure(nodes, members, supports, modes=3, plane="XZ", analysis=(), **tables):
    description = {
        "units": {"length": "m", "force": "kN"},
        "materials": {
            "heavy": {"E": E, "nu": 0.2, "density": DENSITY, "alpha": 1e-5},
            "light": {"E": E, "nu": 0.2},
        },
        "sections": {"S": dict(SECTION)},
        "nodes": nodes,
        "members": {str(number): entry for number, entry in enumerate(members, 1)},
        "supports": supports,
        "analysis": {"type": "modal", "modes": modes, **dict(analysis)},
        **tables,
    }
    return description | ({"plane": plane} if plane else {})


def beam(start=PINNED, end=PINNED, length=8.0, entry=(), **more):
    """From node a to node b, along X."""
    supports = {name: held for name, held in (("a", start), ("b", end)) if held}
    nodes = {"a": [0, 0, 0], "b": [length, 0, 0]}
    return structure(nodes, [member("a", "b", **dict(entry))], supports, **more)


def oscillator(mass=2.0, stiffness=800.0, **analysis):
    """One freedom: node b along X, with 1 kN on it in the load case F."""
    model = beam(
        end={"fixed": ["uz"]},
        length=EA / stiffness,
        entry={"material": "light", "kind": "truss"},
        modes=1,
        masses={"b": mass},
        analysis=analysis,
    )
    return model | {"load_cases": {"F": [{"type": "nodal", "node": "b", "force": [1, 0, 0]}]}}


def shear_frame(mass=20.0, height=3.0, **analysis):
    """Two equal storeys whose floors cannot turn. Each has the stiffness 12 EI / h³."""
    floor = {"fixed": ["uz", "ry"]}
    return structure(
        {str(level): [0, 0, height * level] for level in range(3)},
        [member("0", "1", "light"), member("1", "2", "light")],
        {"0": FIXED, "1": floor, "2": floor},
        modes=2,
        masses={"1": mass, "2": mass},
        analysis=analysis,
    )


def slab(divisions, side=6.0, thickness=0.05, **more):
    """A simply supported square."""
    grid, step = range(divisions + 1), side / divisions
    nodes = {f"{i}.{j}": [step * i, step * j, 0] for i in grid for j in grid}
    supports = {}
    for i, j in ((i, j) for i in grid for j in grid):
        turns = [name for name, at in (("rx", i), ("ry", j)) if at in (0, divisions)]
        if turns:
            supports[f"{i}.{j}"] = {"fixed": ["ux", "uy", "uz", *turns]}
    plates = {
        f"p{i}.{j}": {
            "nodes": [f"{i - 1}.{j - 1}", f"{i}.{j - 1}", f"{i}.{j}", f"{i - 1}.{j}"],
            "material": "heavy",
            "thickness": thickness,
            "group": "slab",
        }
        for i in grid[1:]
        for j in grid[1:]
    }
    return structure(nodes, [], supports, plane=None, plates=plates, **more)


def solved(description):
    return solve(build_model(description))


def circular(description):
    return 2 * np.pi * solved(description).modes.frequencies


def messages(results):
    return "\n".join(warning.message for warning in results.warnings)
