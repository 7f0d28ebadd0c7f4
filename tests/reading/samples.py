"""Models for the tests of the reader and the command."""

import json

import pytest

from structural_workbench.solver import ModelError, build_model

# P L³ / 3 E I, for the cantilever below.
TIP_DEFLECTION = -12.5 * 2.5**3 / (3 * 210e6 * 0.1 * 0.25**3 / 12)


def cantilever():
    return {
        "format": 1,
        "units": {"length": "m", "force": "kN"},
        "plane": "XZ",
        "materials": {"Stahl": {"grade": "S355"}},
        "sections": {"Träger": {"shape": "rectangle", "b": 0.1, "h": 0.25}},
        "nodes": {"Fuß": [0, 0, 0], "Ende": [2.5, 0, 0]},
        "members": {"1": {"nodes": ["Fuß", "Ende"], "material": "Stahl", "section": "Träger"}},
        "supports": {"Fuß": {"fixed": ["ux", "uz", "ry"]}},
        "load_cases": {"G": [{"type": "nodal", "node": "Ende", "force": [0, 0, -12.5]}]},
    }


def _member(start, end, **more):
    return {"nodes": [start, end], "material": "steel", "section": "beam", **more}


def table(analysis=None):
    """A slab on four legs, with every table of the format and every type of load."""
    corners = {"a": [0, 0], "b": [4, 0], "c": [4, 3], "d": [0, 3]}
    top = [[*place, 3] for place in corners.values()]
    held = ["ux", "uy", "uz", "rx", "ry", "rz"]
    return {
        "format": 1,
        "units": {"length": "m", "force": "kN"},
        "materials": {
            "steel": {"E": 210e6, "nu": 0.3, "G": 81e6, "density": 7.85, "alpha": 1.2e-5},
            "concrete": {"grade": "C30/37", "unit_weight": 25},
        },
        "sections": {
            "beam": {"A": 0.005, "Iy": 8e-5, "Iz": 6e-6, "J": 2e-7, "Iw": 1e-7, "Avz": 0.002},
            "leg": {"shape": "rectangle", "b": 0.3, "h": 0.4},
            "rod": {"catalogue": "CHS 48.3x4"},
        },
        "nodes": {
            **{name: [*place, 0] for name, place in corners.items()},
            **{name.upper(): [*place, 3] for name, place in corners.items()},
            "E": [6, 1.5, 3],
            "F": [6, 1.5, 4],
        },
        "members": {
            "aA": _member("a", "A", section="leg", roll=30, modifiers={"Iy": 0.7}),
            "bB": _member("b", "B", section="leg", reference_point=[9, 0, 1]),
            "cC": _member("c", "C", section="leg", offset_end=[0, 0, -0.2]),
            "dD": _member("d", "D", section="leg", springs_start={"My": 5e4}),
            "AB": _member("A", "B", release_start=["My"]),
            "BC": _member("B", "C"),
            "CD": _member("C", "D", kind="thin_walled"),
            "DA": _member("D", "A"),
            "BE": _member("B", "E", eccentricity=[0, -0.1]),
            "aB": _member("a", "B", section="rod", kind="truss"),
        },
        "hinges": ["d"],
        "plates": {
            "1": {"nodes": list("ABCD"), "material": "concrete", "thickness": 0.2, "group": "slab"},
            "2": {"nodes": list("BEC"), "material": "concrete", "thickness": 0.2, "bed": [0, 0, 9]},
        },
        "supports": {
            "a": {"fixed": list(held)},
            "b": {"fixed": held[:3], "springs": {"ry": 1e4}},
            "c": {"fixed": list(held), "axes": [[1, 1, 0], [-1, 1, 0]]},
            "d": {"fixed": list(held)},
        },
        "links": {"post": {"nodes": ["E", "F"]}},
        "diaphragms": {"floor": {"nodes": ["A", "D"], "normal": [0, 0, 1]}},
        "masses": {"F": 0.5},
        "load_cases": {
            "G": [
                {"type": "self_weight", "g": [0, 0, -9.81]},
                {"type": "pressure", "plates": ["slab", "2"], "q": [0, 0, -2]},
                {"type": "settlement", "node": "a", "uz": -0.002},
                {"type": "panel", "outline": top, "q": [0, 0, -1], "span": [0, 1, 0]},
            ],
            "Q": [
                {"type": "nodal", "node": "F", "force": [1, 0, -5], "moment": [0, 1, 0]},
                {"type": "point", "member": "AB", "at": 1, "force": [0, 0, -3], "axes": "local"},
                {"type": "line", "member": "BC", "q": [0, 0, -1], "q_end": [0, 0, -2], "to": 2},
                {"type": "temperature", "member": "DA", "uniform": 10, "gradient_z": 5},
                {"type": "temperature", "plates": ["1"], "gradient_z": 5},
                {"type": "plate_point", "at": [1, 1, 3], "force": [0, 0, -4]},
                {"type": "plate_line", "from": [1, 2, 3], "to": [3, 2, 3], "q": [0, 0, -1]},
                {
                    "type": "pressure",
                    "plates": ["1"],
                    "q": [0, 0, -1],
                    "patch": [[1, 1, 3], [2, 1, 3], [2, 2, 3]],
                    "zero_at": [0, 0, 3],
                    "full_at": [4, 0, 3],
                },
            ],
        },
        "combinations": {"ULS": {"G": 1.35, "Q": 1.5}},
        "analysis": analysis or {"type": "linear", "shear_deformation": True},
    }


def table_in_each_analysis():
    imperfections = [
        {"type": "sway", "lean": [0.005, 0]},
        {"type": "bow", "members": ["aA"], "ratio": [0.003, 0]},
    ]
    excitations = [
        {"type": "harmonic", "case": "Q", "frequency": 3},
        {"type": "table", "ground": [1, 0, 0], "points": [[0, 0], [0.05, 1], [0.1, 0]]},
    ]
    modal = {
        "type": "modal",
        "modes": 3,
        "mass_cases": {"Q": 0.3},
        "spectra": {"quake": {"type": "eurocode8", "ag": 2.5, "ground": "B"}},
        "histories": {"shake": {"excitations": excitations, "duration": 0.1, "step": 0.01}},
    }
    return {
        "linear": table(),
        "second_order": table({"type": "second_order", "imperfections": imperfections}),
        "buckling": table({"type": "buckling", "modes": 1, "cases": ["ULS"]}),
        "modal": table(modal),
    }


def written(folder, description, name="model.json"):
    path = folder / name
    path.write_text(json.dumps(description, ensure_ascii=False, indent=1), encoding="utf-8")
    return path


def refusal(description):
    with pytest.raises(ModelError) as caught:
        build_model(description)
    return caught.value
