"""A cable-stayed footbridge with spans of 16 and 32 m.

Its stays are tensioned so that the deck stays level under the permanent load. The crowd and the
modes of vibration start from that state.
"""

from math import hypot
from typing import Any

from structural_workbench import api
from structural_workbench.examples import sketching
from structural_workbench.examples.sketching import edge_at, vertex_at

_BACK, _FRONT, _BAY = -16, 32, 4  # along the deck from the pylon, in metres
_SIDES = (-1.5, 1.5)
_FOOT, _HEAD = -4, 14
_STAYS = (-8, 8, 16, 24)
_LIFT = 29.5  # kN: the permanent load on 8 m of one girder, which each stay carries


def build(document: Any) -> Any:
    deck, pylon, fans = _draw_deck(document), _draw_pylon(document), _draw_stays(document)
    document.recompute()

    bridge = api.add_analysis(document, kind="modal", modes=12, name="Footbridge")
    girders = [edge_at(deck, (_BACK + _FRONT) / 2, y, 0) for y in _SIDES]
    _add_steelwork(bridge, deck, girders, pylon)
    _add_stays(bridge, fans)
    api.add_support(
        bridge, [vertex_at(pylon, 0, y, _FOOT) for y in _SIDES], "fixed", name="Footings"
    )
    back, front = ([vertex_at(deck, x, y, 0) for y in _SIDES] for x in (_BACK, _FRONT))
    api.add_support(bridge, back, "pinned", name="Abutment")
    api.add_support(bridge, front, ["uy", "uz"], name="Sliding bearings")

    permanent = api.add_load_case(bridge, "Permanent", self_weight=True)
    api.add_line_load(permanent, girders, qz="-2.25 kN/m", name="Decking and railings")
    crowd = api.add_load_case(bridge, "Crowd")
    api.add_line_load(crowd, girders, qz="-7.5 kN/m", name="5 kN/m² on the whole deck")
    api.update(bridge, state=permanent, mass_cases={permanent: 1})
    document.recompute()
    return bridge


def _draw_deck(document: Any) -> Any:
    """The two girders, then the cross beams, then the diagonals between those."""
    deck = sketching.new_sketch(document, "Deck", "XY")
    for y in _SIDES:
        sketching.polyline(deck, (_BACK, y), (_FRONT, y))
    for x in range(_BACK, _FRONT + 1, _BAY):
        sketching.polyline(deck, (x, _SIDES[0]), (x, _SIDES[1]))
    zigzag = enumerate(range(_BACK, _FRONT + 1, _BAY))
    sketching.polyline(deck, *((x, _SIDES[number % 2]) for number, x in zigzag))
    return deck


def _draw_pylon(document: Any) -> Any:
    pylon = sketching.new_sketch(document, "Pylon", "YZ")
    left, right = _SIDES
    legs = [[(y, z) for z in (_FOOT, 0, _HEAD)] for y in _SIDES]
    sketching.polyline(pylon, *legs[0], *reversed(legs[1]))
    for height in (4, 9):
        sketching.polyline(pylon, (left, height), (right, height))
    return pylon


def _draw_stays(document: Any) -> dict[float, Any]:
    fans = {}
    for y, label in zip(_SIDES, ("Near stays", "Far stays"), strict=True):
        fans[y] = sketching.new_sketch(document, label, "XZ", (0, y, 0))
        for x in (_BACK, *_STAYS):
            sketching.polyline(fans[y], (x, 0), (0, _HEAD))
    return fans


def _add_steelwork(bridge: Any, deck: Any, girders: list[Any], pylon: Any) -> None:
    steel = api.add_material(bridge, "S355")
    girder = api.add_section(bridge, "box", b="200 mm", h="500 mm", t="10 mm")
    cross_beam = api.add_section(bridge, "box", b="120 mm", h="200 mm", t="6 mm")
    brace = api.add_section(bridge, "tube", d="88.9 mm", t="4 mm")
    leg = api.add_section(bridge, "tube", d="406.4 mm", t="12.5 mm")
    api.add_members(bridge, girders, girder, steel, name="Girders")
    across = [edge_at(deck, x, 0, 0) for x in range(_BACK, _FRONT + 1, _BAY)]
    api.add_members(bridge, across, cross_beam, steel, name="Cross beams")
    diagonals = [edge_at(deck, x + _BAY / 2, 0, 0) for x in range(_BACK, _FRONT, _BAY)]
    api.add_members(bridge, diagonals, brace, steel, kind="truss", name="Wind bracing")
    api.add_members(bridge, [pylon], leg, steel, name="Pylon frame")


def _add_stays(bridge: Any, fans: dict[float, Any]) -> None:
    """The backstay takes what the others pull sideways on the pylon's head."""
    strand = api.add_material(bridge, "Strand", E="160 GPa", nu=0.3, density="7850 kg/m^3")
    stay, backstay = (api.add_section(bridge, "circle", d=size) for size in ("22 mm", "28 mm"))
    lifts = dict.fromkeys(_STAYS, _LIFT) | {_BACK: _LIFT * sum(_STAYS) / -_BACK}
    for x, lift in lifts.items():
        api.add_members(
            bridge,
            [edge_at(fan, x / 2, y, _HEAD / 2) for y, fan in fans.items()],
            backstay if x == _BACK else stay,
            strand,
            kind="cable",
            pretension=f"{lift * hypot(x, _HEAD) / _HEAD:.0f} kN",
            name="Backstays" if x == _BACK else f"Stays at {x} m",
        )
