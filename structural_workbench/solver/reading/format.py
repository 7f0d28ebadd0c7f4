"""The fields of a model file. Both the reader and the JSON Schema follow from these."""

from structural_workbench.solver.dynamics.eurocode8 import GROUND_TYPES, PARAMETERS
from structural_workbench.solver.dynamics.settings import (
    ACCELERATIONS,
    DIRECTION_RULES,
    HISTORY_METHODS,
    MODE_RULES,
    MOST_STEPS,
)
from structural_workbench.solver.loads import LOAD_AXES
from structural_workbench.solver.model import (
    FORCES,
    FREEDOMS,
    MEMBER_KINDS,
    MEMBER_MODIFIERS,
    OUT_OF_PLANE,
    PLATE_KINDS,
    PLATE_MODIFIERS,
)
from structural_workbench.solver.reading.records import Record
from structural_workbench.solver.reading.values import (
    Choice,
    Flag,
    Kind,
    ListOf,
    MapOf,
    Number,
    Reference,
    Text,
    Unchecked,
)
from structural_workbench.solver.sections.entries import DIMENSIONS
from structural_workbench.solver.settings import ANALYSIS_KINDS

FORMAT_VERSION = 1
MOST_MODES = 1000
MOST_ENTRIES = 5_000_000
# These cost far more for each entry: a warping solve, or a factor on every load case.
MOST_ENTRIES_IN = {"sections": 10_000, "load_cases": 5_000, "combinations": 10_000}
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
NEWTONS = {"N": 1.0, "kN": 1e3, "MN": 1e6, "lbf": 4.4482216152605, "kip": 4448.2216152605}

NUMBER = Number()
POSITIVE = Number(above=0)
NOT_NEGATIVE = Number(least=0)
PAIR = ListOf(NUMBER, 2, 2)
VECTOR = ListOf(NUMBER, 3, 3)
POLYGON = ListOf(VECTOR, 3)
AXES = ListOf(VECTOR, 2, 2)
NODE = Reference("node")
MEMBER = Reference("member")
PLATES = ListOf(Reference("plate"), 1)
CASES = ListOf(Reference("load case or combination"))
COMBINATION = MapOf(Reference("load case"), NUMBER)
MODE_NUMBER = Number(least=1, most=MOST_MODES, whole=True)

# The tables that are keyed by name, and what a message calls one of their entries.
TABLES = {
    "materials": "material",
    "sections": "section",
    "nodes": "node",
    "members": "member",
    "plates": "plate",
    "supports": "support at node",
    "links": "link",
    "diaphragms": "diaphragm",
    "masses": "mass at node",
    "load_cases": "load case",
    "combinations": "combination",
}
MODEL = Record(
    {
        "$schema": Text(),
        "format": Number(least=1, whole=True),
        "units": Unchecked(dict),
        "plane": Choice(tuple(OUT_OF_PLANE)),
        "hinges": Unchecked(list),
        "analysis": Unchecked(dict),
        **dict.fromkeys(TABLES, Unchecked(dict)),
    }
)
UNITS = Record({"length": Text(), "force": Text()})
MATERIAL = Record(
    {
        "E": POSITIVE,
        "nu": Number(above=-1, most=0.5),
        "G": POSITIVE,
        "density": NOT_NEGATIVE,
        "alpha": NUMBER,
        "yield_strength": POSITIVE,
    },
    required=("E", "nu"),
)
MATERIAL_SHORTHANDS = Record({"grade": Text(), "unit_weight": NOT_NEGATIVE})
SECTION = Record(
    {
        "A": POSITIVE,
        **dict.fromkeys(("Iy", "Iz", "J", "Avy", "Avz", "Iw"), NOT_NEGATIVE),
        "angle": NUMBER,
        "shear_centre": PAIR,
        "wagner": PAIR,
        "stress_points": ListOf(VECTOR),
        "shear_stress": ListOf(NOT_NEGATIVE, 3, 3),
        "outline": ListOf(ListOf(PAIR, 3)),
    },
    required=("A",),
)
SECTION_SHORTHANDS = Record(
    {
        "catalogue": Text(),
        "shape": Text(),
        **dict.fromkeys(DIMENSIONS, NUMBER),
        "loops": ListOf(ListOf(PAIR, 3), 1),
    }
)
MEMBER_ENTRY = Record(
    {
        "nodes": ListOf(NODE, 2),
        "material": Reference("material"),
        "section": Reference("section"),
        "kind": Choice(MEMBER_KINDS),
        "roll": NUMBER,
        "reference_point": VECTOR,
        **dict.fromkeys(("release_start", "release_end"), ListOf(Choice(FORCES))),
        **dict.fromkeys(("springs_start", "springs_end"), MapOf(Choice(FORCES), NOT_NEGATIVE)),
        "modifiers": MapOf(Choice(MEMBER_MODIFIERS), POSITIVE),
        **dict.fromkeys(("offset_start", "offset_end"), VECTOR),
        "eccentricity": PAIR,
        **dict.fromkeys(("unstretched_length", "sag", "pretension"), POSITIVE),
    },
    required=("nodes", "material", "section"),
)
PLATE = Record(
    {
        "nodes": ListOf(NODE, 3, 4),
        "material": Reference("material"),
        "thickness": POSITIVE,
        "kind": Choice(PLATE_KINDS),
        "modifiers": MapOf(Choice(PLATE_MODIFIERS), POSITIVE),
        "bed": ListOf(NOT_NEGATIVE, 3, 3),
        "bed_lifts": Flag(),
        "group": Text(),
    },
    required=("nodes", "material", "thickness"),
)
SUPPORT = Record(
    {
        "fixed": ListOf(Choice((*FREEDOMS, "warping"))),
        "springs": MapOf(Choice(FREEDOMS), NOT_NEGATIVE),
        "axes": AXES,
        "one_way": MapOf(Choice(FREEDOMS[:3]), Choice(("+", "-"))),
    }
)
LINK = Record(
    {"nodes": ListOf(NODE, 2), "freedoms": ListOf(Choice(FREEDOMS), 1), "axes": AXES},
    required=("nodes",),
)
DIAPHRAGM = Record({"nodes": ListOf(NODE, 2), "normal": VECTOR}, required=("nodes",))

_AXES_OF_LOAD = {"axes": Choice(LOAD_AXES)}
_CONCENTRATED = dict.fromkeys(("force", "moment"), VECTOR)
_DISTRIBUTED = dict.fromkeys(("q", "q_end", "m", "m_end"), VECTOR)
LOADS = {
    "nodal": Record({"node": NODE, **_CONCENTRATED}, ("node",)),
    "settlement": Record({"node": NODE, **dict.fromkeys(FREEDOMS, NUMBER)}, ("node",)),
    "self_weight": Record({"g": VECTOR}, ("g",)),
    "point": Record(
        {"member": MEMBER, "at": NUMBER, "height": NUMBER, **_CONCENTRATED, **_AXES_OF_LOAD},
        ("member", "at"),
    ),
    "line": Record(
        {
            "member": MEMBER,
            **dict.fromkeys(("from", "to", "height"), NUMBER),
            **_DISTRIBUTED,
            **_AXES_OF_LOAD,
        },
        ("member",),
    ),
    "temperature": Record(
        {
            "member": MEMBER,
            "plates": PLATES,
            **dict.fromkeys(("uniform", "gradient_y", "gradient_z"), NUMBER),
        }
    ),
    "pressure": Record(
        {
            "plates": PLATES,
            "patch": POLYGON,
            **dict.fromkeys(("q", "zero_at", "full_at"), VECTOR),
            **_AXES_OF_LOAD,
        },
        ("plates", "q"),
    ),
    "plate_point": Record({"at": VECTOR, **_CONCENTRATED}, ("at",)),
    "plate_line": Record({"from": VECTOR, "to": VECTOR, **_DISTRIBUTED}, ("from", "to")),
    "panel": Record(
        {"outline": POLYGON, "q": VECTOR, "span": VECTOR, **_AXES_OF_LOAD}, ("outline", "q")
    ),
}

ANALYSIS = Record(
    {
        "type": Choice(ANALYSIS_KINDS),
        "modes": MODE_NUMBER,
        "cases": CASES,
        "state": Reference("load case or combination"),
        "shear_deformation": Flag(),
        "tolerance": Number(above=0, most=0.1),
        "max_iterations": Number(least=1, most=10_000, whole=True),
        "imperfections": Unchecked(list),
        "mass_cases": MapOf(Reference("load case"), NOT_NEGATIVE),
        "gravity": VECTOR,
        "rotary_inertia": Flag(),
        **dict.fromkeys(("spectra", "histories"), Unchecked(dict)),
    }
)
IMPERFECTIONS = {
    "sway": Record({"cases": CASES, "lean": PAIR}, ("lean",)),
    "bow": Record(
        {"cases": CASES, "members": ListOf(MEMBER, 1), "ratio": PAIR}, ("members", "ratio")
    ),
    "mode": Record({"cases": CASES, "mode": MODE_NUMBER, "amplitude": NUMBER}, ("amplitude",)),
}

_DAMPING = Number(least=0, most=1)
_UNIT = {"unit": Choice(tuple(ACCELERATIONS))}
_CURVE: dict[str, Kind] = {
    "points": ListOf(PAIR, 2, MOST_STEPS),
    "file": Text(),
    "column": Number(least=1, whole=True),
}
_SPECTRUM: dict[str, Kind] = {
    "directions": ListOf(NOT_NEGATIVE, 3, 3),
    "damping": _DAMPING,
    "mode_rule": Choice(MODE_RULES),
    "direction_rule": Choice(DIRECTION_RULES),
    **_UNIT,
}
SPECTRA = {
    "eurocode8": Record(
        {
            "ag": POSITIVE,
            "ground": Choice(GROUND_TYPES),
            "shape": Number(least=1, most=2, whole=True),
            "q": Number(least=1),
            "beta": NOT_NEGATIVE,
            **dict.fromkeys(PARAMETERS, POSITIVE),
            **_SPECTRUM,
        },
        ("ag", "ground"),
    ),
    "table": Record({**_CURVE, "factor": POSITIVE, **_SPECTRUM}),
}
HISTORY = Record(
    {
        "excitations": Unchecked(list),
        "method": Choice(HISTORY_METHODS),
        **dict.fromkeys(("duration", "step"), POSITIVE),
        "damping": _DAMPING,
        "damping_frequencies": ListOf(POSITIVE, 2, 2),
    },
    required=("excitations",),
)
_EXCITATION: dict[str, Kind] = {
    "case": Reference("load case or combination"),
    "ground": VECTOR,
    "factor": NUMBER,
    **_UNIT,
    "start": NOT_NEGATIVE,
    "end": POSITIVE,
}
EXCITATIONS = {
    "table": Record({**_CURVE, "step": POSITIVE, **_EXCITATION}),
    "step": Record({"rise": NOT_NEGATIVE, **_EXCITATION}),
    "harmonic": Record({"frequency": POSITIVE, "phase": NUMBER, **_EXCITATION}, ("frequency",)),
}
