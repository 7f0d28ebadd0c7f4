"""Two storeys on a 6 m by 5 m grid: columns, beams, slabs with a stair opening, a wall, a brace."""

from typing import Any

from structural_workbench import api
from structural_workbench.examples import sketching
from structural_workbench.examples.sketching import edge_at, vertex_at

GRID_X, GRID_Y, LEVELS = (0, 6, 12), (0, 5, 10), (3.5, 7)
_LENGTH, _WIDTH, _HEIGHT = GRID_X[-1], GRID_Y[-1], LEVELS[-1]


def _column_row(document: Any, name: str, y: float) -> Any:
    sketch = sketching.new_sketch(document, f"Columns {name}", "XZ", (0, y, 0))
    for x in GRID_X:
        sketching.polyline(sketch, (x, 0), (x, LEVELS[0]), (x, _HEIGHT))
    return sketch


def _beam_plan(document: Any, name: str, level: float) -> Any:
    sketch = sketching.new_sketch(document, f"{name} beams", "XY", (0, 0, level))
    for y in GRID_Y:
        sketching.polyline(sketch, *((x, y) for x in GRID_X))
    for x in GRID_X:
        sketching.polyline(sketch, *((x, y) for y in GRID_Y))
    return sketch


def _slab(document: Any, name: str, level: float) -> Any:
    sketch = sketching.new_sketch(document, f"{name} outline", "XY", (0, 0, level))
    sketching.rectangle(sketch, (0, 0), (_LENGTH, _WIDTH))
    sketching.rectangle(sketch, (8, 6.5), (11, 8.5))
    return sketching.face_of(sketch, name)


def build(document: Any, mesh_size: str = "500 mm") -> Any:
    rows = [_column_row(document, name, y) for name, y in zip("ABC", GRID_Y, strict=True)]
    storeys = list(zip(("Floor", "Roof"), LEVELS, strict=True))
    plans = [_beam_plan(document, *storey) for storey in storeys]
    floor, roof = (_slab(document, *storey) for storey in storeys)
    wall_outline = sketching.new_sketch(document, "Wall outline", "YZ", (_LENGTH, 0, 0))
    sketching.rectangle(wall_outline, (GRID_Y[1], 0), (_WIDTH, _HEIGHT))
    wall = sketching.face_of(wall_outline, "Wall")
    brace = sketching.new_sketch(document, "Brace line", "XZ")
    sketching.polyline(brace, (0, 0), (GRID_X[1], LEVELS[0]))
    document.recompute()
    geometry = document.addObject("App::DocumentObjectGroup", "Geometry")
    geometry.Group = [*rows, *plans, floor, roof, wall, brace]

    building = api.add_analysis(document, name="Two-storey building")
    concrete, steel = api.add_material(building, "C30/37"), api.add_material(building, "S355")
    column = api.add_section(building, "rectangle", b="350 mm", h="350 mm")
    beam = api.add_section(building, "rectangle", b="300 mm", h="500 mm")
    tube = api.add_section(building, "tube", d="244.5 mm", t="6.3 mm")
    api.add_members(building, rows, column, concrete, name="Columns")
    api.add_members(building, plans, beam, concrete, name="Beams")
    api.add_members(building, [brace], tube, steel, name="Brace")
    api.add_release(building, [brace], start="pinned", end="pinned", name="Brace pins")
    api.add_plate(building, [floor, roof], "200 mm", concrete, mesh_size=mesh_size, name="Slabs")
    api.add_plate(building, [wall], "200 mm", concrete, mesh_size=mesh_size, name="Shear wall")
    feet = [vertex_at(row, x, y, 0) for row, y in zip(rows, GRID_Y, strict=True) for x in GRID_X]
    api.add_support(building, feet, "fixed", name="Footings")
    api.add_support(building, [edge_at(wall_outline, _LENGTH, 7.5, 0)], "pinned", name="Wall base")
    _add_loads(building, floor, roof, plans)
    document.recompute()
    return building


def _add_loads(building: Any, floor: Any, roof: Any, plans: list[Any]) -> None:
    dead = api.add_load_case(building, "Dead", self_weight=True)
    api.add_area_load(dead, [floor, roof], qz="-1.5 kPa", name="Finishes")
    live = api.add_load_case(building, "Live")
    api.add_area_load(live, [floor], qz="-3 kPa", name="Offices")
    api.add_area_load(live, [roof], qz="-1 kPa", name="Roof access")
    wind = api.add_load_case(building, "Wind")
    for plan, level, load in zip(plans, LEVELS, ("4 kN/m", "2 kN/m"), strict=True):
        windward = [edge_at(plan, 0, y, level) for y in (2.5, 7.5)]
        api.add_line_load(wind, windward, qx=load, name=f"Wind at {level:g} m")
    api.add_combination(building, "ULS", {dead: 1.35, live: 1.5, wind: 0.9})
    api.add_combination(building, "SLS", {dead: 1, live: 1})
