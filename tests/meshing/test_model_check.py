"""The model check names each doubtful spot once, with its place."""

import re

import Part
import pytest
from FreeCAD import Vector

from tests.meshing.drawings import curve, line, mesh_of, point, rectangle, surface, topics, wall

BEAM = line("beam", (0, 0, 0), (6000, 0, 0))
SLAB = surface("slab", rectangle(0, 0, 6000, 4000), 1000)

CASES = {
    "end near an end": (
        [BEAM, line("post", (6005, 0, 0), (6005, 0, 900))],
        ("near miss", "by 5 mm", (6002.5, 0, 0), 2.6),
    ),
    "end near a line": (
        [BEAM, line("post", (2000, 0, 7), (2000, 0, 900))],
        ("near miss", "post .* misses beam by 7 mm", (2000, 0, 7), 0),
    ),
    "end near a face": (
        [SLAB, line("post", (2000, 2000, -900), (2000, 2000, -12))],
        ("near miss", "post .* misses slab by 12 mm", (2000, 2000, -12), 0),
    ),
    "beams nearly crossing": (
        [BEAM, line("other", (3000, -900, 4), (3000, 900, 4))],
        ("near miss", "by 4 mm", (3000, 0, 2), 2),
    ),
    "joined crossing": (
        [BEAM, line("other", (3000, -900, 0), (3000, 900, 0))],
        ("crossing", "crosses other and is joined", (3000, 0, 0), 0),
    ),
    "passing crossing": (
        [BEAM, line("tie", (3000, -900, 0), (3000, 900, 0), "bar")],
        ("crossing", "passes tie without a joint", (3000, 0, 0), 0),
    ),
    "bar through a slab": (
        [SLAB, line("tie", (900, 900, -900), (900, 900, 900), "bar")],
        ("crossing", "tie .* passes through slab", (900, 900, 0), 0),
    ),
    "duplicate member": (
        [BEAM, line("twin", (6000, 0, 0.4), (0, 0, 0))],
        ("duplicate", "twin .* duplicates beam", (3000, 0, 0), 0.5),
    ),
    "duplicate ring": (
        [curve("ring", Part.makeCircle(900)), curve("twin", Part.makeCircle(900))],
        ("duplicate", "twin .* duplicates ring", (0, 0, 0), 900.1),
    ),
    "overlapping members": (
        [BEAM, line("next", (5000, 0, 0), (9000, 0, 0))],
        ("overlap", "next .* overlaps beam over 1000 mm", (5500, 0, 0), 0),
    ),
    "duplicate face": (
        [SLAB, surface("twin", rectangle(0, 0, 6000, 4000), 1000)],
        ("duplicate", "duplicates", (3000, 2000, 0), 3000),
    ),
    "overlapping faces": (
        [SLAB, surface("next", rectangle(5000, 0, 9000, 4000), 1000)],
        ("overlap", "next .* overlaps slab", (5500, 2000, 0), 2000),
    ),
    "loose part": (
        [SLAB, line("stray", (0, 0, 900), (900, 0, 900))],
        ("loose part", "stray .* is not joined to the rest", (0, 0, 900), 0),
    ),
    "tiny member": (
        [BEAM, line("stub", (6000, 0, 0), (6000, 0, 9))],
        ("tiny member", "stub .* is only 9 mm long", (6000, 0, 0), 0),
    ),
    "vanishing member": (
        [BEAM, line("dot", (6000, 0, 0), (6000, 0, 0.5))],
        ("tiny member", "dot .* left out", (6000, 0, 0), 0),
    ),
    "point in the air": (
        [BEAM, point("support", 0, 0, -3)],
        ("touches nothing", r"support at \(0, 0, -3\) mm", (0, 0, -3), 0),
    ),
    "line load over the edge": (
        [SLAB, line("load", (5000, 2000, 0), (8000, 2000, 0), "marker")],
        ("touches nothing", "load .* over 2000 mm", (7000, 2000, 0), 0),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_fault_is_listed_once_with_its_place(name):
    parts, (topic, text, place, reach) = CASES[name]
    (finding,) = (one for one in mesh_of(*parts).findings if one.topic == topic)
    assert re.search(text, finding.message)
    assert finding.position == pytest.approx(place, abs=reach + 1e-6)
    assert finding.name in {part.key for part in parts}


@pytest.mark.parametrize(
    "part",
    [
        line("column", (2000, 10, -900), (2000, 10, 0)),
        line("corner column", (10, 10, -900), (10, 10, 0)),
        line("through column", (2000, 10, -900), (2000, 10, 900)),
        surface("wall", wall((2000, 10), (2000, 3000), -3000, 0), 1000),
    ],
    ids=lambda part: part.label,
)
def test_what_joins_a_slab_just_inside_its_edge_is_no_near_miss(part):
    assert topics(mesh_of(SLAB, part)) == []


def test_a_sound_model_has_no_findings():
    arch = Part.Arc(Vector(0, 0, 0), Vector(3000, 0, 1500), Vector(6000, 0, 0)).toShape()
    mesh = mesh_of(
        SLAB,
        BEAM,
        curve("arch", arch),
        surface("wall", wall((0, 4000), (6000, 4000), -3000, 0), 1000),
        surface("next", rectangle(6000, 0, 9000, 4000), 1000),
        line("shallow strut", (0, 0, 0), (6000, 0, -100)),
        point("load", 1000, 1000, 0),
    )
    assert topics(mesh) == []
