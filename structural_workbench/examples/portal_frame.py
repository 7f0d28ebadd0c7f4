"""The portal of Žugić, Brčić and Gopčević, Građevinar 5/2016.

Its windward base moment is 28.73 kN·m, and 41.44 kN·m with `kind="second_order"`.
"""

from typing import Any

from structural_workbench import api
from structural_workbench.examples import sketching


def build(document: Any) -> Any:
    sketch = sketching.new_sketch(document, "Frame", "XZ")
    left, beam, right = sketching.polyline(sketch, (0, 0), (0, 5), (7, 5), (7, 0))
    sketching.start_at_origin(sketch, left)
    sketching.make_equal(sketch, left, right)
    sketching.dimension(sketch, left, "Height")
    sketching.dimension(sketch, beam, "Span")
    document.recompute()

    portal = api.add_analysis(document, plane="XZ", name="Portal frame")
    concrete = api.add_material(portal, "Concrete", E="30 GPa", nu=0.2, density="2500 kg/m^3")
    column = api.add_section(portal, "rectangle", b="250 mm", h="400 mm")
    girder = api.add_section(portal, "rectangle", b="250 mm", h="500 mm")
    api.add_members(
        portal, [(sketch, "Edge1"), (sketch, "Edge3")], column, concrete, name="Columns"
    )
    api.add_members(portal, [(sketch, "Edge2")], girder, concrete, name="Beam")
    api.add_support(portal, [(sketch, "Vertex1"), (sketch, "Vertex4")], "fixed")

    loads = api.add_load_case(portal, "Wind and columns")
    api.add_line_load(loads, [(sketch, "Edge1")], qx="5 kN/m", name="Wind")
    heads = [(sketch, "Vertex2"), (sketch, "Vertex3")]
    api.add_nodal_load(loads, heads, fz="-6000 kN", name="Storeys above")
    document.recompute()
    return portal
