"""A concrete shear wall with a door and a window, and section cuts through its piers."""

from typing import Any

from structural_workbench import api
from structural_workbench.examples import sketching
from structural_workbench.examples.sketching import edge_at, point


def build(document: Any) -> Any:
    outline = sketching.new_sketch(document, "Wall outline", "XZ")
    door = ((1.25, 0), (1.25, 2.25), (2.25, 2.25), (2.25, 0))
    lines = sketching.polyline(outline, (0, 0), *door, (6, 0), (6, 3.25), (0, 3.25), (0, 0))
    sketching.start_at_origin(outline, lines[0])
    names = {0: "DoorFromEnd", 1: "DoorHeight", 2: "DoorWidth", 6: "Length", 7: "Height"}
    for line, name in names.items():
        sketching.dimension(outline, lines[line], name)
    sketching.rectangle(outline, (3.5, 1), (5, 2.25))
    face = sketching.face_of(outline, "Wall face")
    document.recompute()

    wall = api.add_analysis(document, plane="XZ", name="Wall with an opening")
    concrete = api.add_material(wall, "C30/37")
    api.add_plate(wall, [face], "200 mm", concrete, mesh_size="125 mm", name="Wall")
    api.add_support(wall, [edge_at(outline, 0.6, 0, 0), edge_at(outline, 4.1, 0, 0)], "fixed")
    api.add_section_cut(wall, [point(0, 0, 1.5), point(6, 0, 1.5)], name="Through the piers")

    top = [edge_at(outline, 3, 0, 3.25)]
    dead = api.add_load_case(wall, "Dead", self_weight=True)
    api.add_line_load(dead, top, qz="-120 kN/m", name="Floors above")
    wind = api.add_load_case(wall, "Wind")
    api.add_line_load(wind, top, qx="40 kN/m", name="Storey shear")
    api.add_combination(wall, "ULS", {dead: 1.35, wind: 1.5})
    document.recompute()
    return wall
