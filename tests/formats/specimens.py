"""The analyses in the saved documents: every type of object, and every kind of result.

This is also a program written against the first release, so add to it but change nothing. Its
parts stand apart, so that each has a closed form: see `closed_forms.py`.
"""

import Part

from structural_workbench import api
from structural_workbench.examples import sketching
from tests.document.bench import Bench, at

PINNED = ["ux", "uy", "uz"]


def build(doc):
    """Returns the unsolved analyses."""
    return [make(doc) for make in (_linear, _second_order, _buckling, _cables, _modal)]


def _linear(doc):
    bench = Bench(doc, name="Linear", project="Brücke 桥 <1> & “2”")
    second = api.add_load_case(bench.analysis, "Q")
    for part in (_propped_beam, _hinged_cantilevers, _bracket, _canopy, _balcony, _raft):
        part(bench, second)
    api.add_combination(bench.analysis, "ULS", {bench.case: 1.35, second: 1.5})
    api.add_note(bench.analysis, [at(3, 0, 0)], "uz", text="Mid-span")
    api.add_drawing_page(bench.analysis, "deformed")
    api.add_result_sheet(bench.analysis, "reactions", rows=3)
    return bench.analysis


def _propped_beam(bench, second):
    analysis, sketch = bench.analysis, sketching.new_sketch(bench.doc, "Beam", "XZ")
    sketching.polyline(sketch, (-1, 0), (0, 0), (6, 0))
    bench.doc.recompute()
    span = [sketching.edge_at(sketch, 3, 0, 0)]
    api.add_members(analysis, [sketch], bench.section, bench.material)
    api.add_support(analysis, [sketching.vertex_at(sketch, 0, 0, 0)], "fixed")
    prop = [sketching.vertex_at(sketch, 6, 0, 0)]
    api.add_support(analysis, prop, "fixed")
    api.add_release(analysis, span, end=["My"])
    api.add_line_load(bench.case, span, qz="-10 kN/m")
    api.add_point_load(second, span, fz="-16 kN", fraction=0.5)
    api.add_temperature(api.add_load_case(analysis, "Wärme"), span, uniform="20 K")
    api.add_settlement(api.add_load_case(analysis, "Sinks"), prop, uz="-9 mm")


def _hinged_cantilevers(bench, second):
    for x in (0, 4):
        bench.member((x, 2, 0), (2, 2, 0))
        bench.support((x, 2, 0))
    api.add_node_hinge(bench.analysis, [at(2, 2, 0)])
    api.add_nodal_load(second, [at(2, 2, 0)], fz="-6 kN")


def _bracket(bench, second):
    section = api.add_section(
        bench.analysis,
        A="800 cm^2",
        Iy="1e5 cm^4",
        Iz="3e4 cm^4",
        J="7e4 cm^4",
        stress_points=[(0, 0.2, 0), (0, -0.2, 0)],
        shear_stress=(19, 19, 250),
        outline=[[(-0.1, -0.2), (0.1, -0.2), (0.1, 0.2), (-0.1, 0.2)]],
    )
    bench.member((0, 4, 0), (0, 4, 3), section)
    bench.support((0, 4, 0))
    api.add_rigid_link(bench.analysis, [at(0, 4, 3), at(0.5, 4, 3)])
    api.add_nodal_load(second, [at(0.5, 4, 3)], fz="-8 kN")
    api.add_point_mass(bench.analysis, [at(0, 4, 3)], "500 kg")
    api.add_load_case(bench.analysis, "Weight", self_weight=True)


def _canopy(bench, second):
    corners = [(0, 6, 3), (4, 6, 3), (4, 10, 3), (0, 10, 3)]
    roof, steel = bench.face(*corners), api.add_material(bench.analysis, "S355")
    columns = bench.shape(Part.Compound([Part.makeLine(at(*c[:2]), at(*c)) for c in corners]))
    tube = api.add_section(bench.analysis, "tube", d="200 mm", t="8 mm")
    api.add_members(bench.analysis, [columns], tube, steel)
    api.add_members(bench.analysis, [roof], api.add_section(bench.analysis, "IPE 300"), steel)
    api.add_support(bench.analysis, [at(*corner[:2]) for corner in corners], "fixed")
    api.add_diaphragm(bench.analysis, [at(*corner) for corner in corners])
    api.add_load_panel(second, [roof], qz="-2 kPa")


def _balcony(bench, second):
    material = api.add_material(bench.analysis, "Slab", E="30 GPa", nu=0, density="2500 kg/m^3")
    face = bench.face((10, 0), (12, 0), (12, 1), (10, 1))
    api.add_plate(bench.analysis, [face], "50 mm", material, mesh_size="250 mm")
    api.add_support(bench.analysis, [(face, "Edge4")], "fixed")
    api.add_area_load(bench.case, [face], qz="-1 kPa")
    api.add_section_cut(bench.analysis, [bench.line((11, 0, 0), (11, 1, 0))])


def _raft(bench, second):
    faces = [
        bench.face((20, 0), (22, 0), (22, 2), (20, 2)),
        bench.face((22, 0), (24, 1), (22, 2)),
    ]
    api.add_plate(bench.analysis, faces, "300 mm", bench.material, mesh_size="1 m")
    api.add_mesh_refinement(bench.analysis, [at(24, 1, 0)], "500 mm", "500 mm")
    api.add_line_hinge(bench.analysis, [(faces[0], "Edge2")])
    api.add_elastic_bed(bench.analysis, faces, "20 MN/m^3", kx="5 MN/m^3", ky="5 MN/m^3")
    api.add_area_load(second, faces, qz="-40 kPa")


def _column(doc, y, **settings):
    bench = Bench(doc, **settings)
    bench.member((0, y, 0), (0, y, 5))
    bench.support((0, y, 0))
    api.add_nodal_load(bench.case, [at(0, y, 5)], fz="-500 kN")
    return bench


def _second_order(doc):
    bench = _column(doc, 20, name="Second order", kind="second_order")
    api.add_nodal_load(bench.case, [at(0, 20, 5)], fx="10 kN")
    api.add_imperfection(bench.analysis, "sway", lean_x=0.005)
    return bench.analysis


def _buckling(doc):
    return _column(doc, 22, name="Buckling", kind="buckling", modes=2).analysis


def _cables(doc):
    bench = Bench(doc, name="Cables")
    api.update(bench.case, self_weight=True)
    outline = bench.face((0, 30), (0.02, 30), (0.02, 30.05), (0, 30.05))
    section = api.add_section(bench.analysis, outline)
    cable = bench.member((0, 24, 0), (50, 24, 0), section, kind="cable", unstretched_length="52 m")
    api.add_support(bench.analysis, [at(0, 24, 0), at(50, 24, 0)], PINNED)
    api.add_line_load(api.add_load_case(bench.analysis, "Ice"), [cable], qz="-2 N/m")
    api.update(bench.analysis, state=bench.case)
    return bench.analysis


def _modal(doc):
    bench = Bench(doc, name="Modal", kind="modal", modes=3)
    api.update(bench.material, density=0)
    analysis, top = bench.analysis, [at(0, 26, 5)]
    bench.member((0, 26, 0), (0, 26, 5))
    bench.support((0, 26, 0))
    api.add_point_mass(analysis, top, "2000 kg")
    api.add_nodal_load(bench.case, top, fx="10 kN")
    api.add_response_spectrum(analysis, "Quake", table=[(0, 3), (4, 3)], unit="m/s2")
    api.add_excitation(analysis, "Push", case=bench.case, table=[(0, 1), (1, 1)])
    api.add_time_history(analysis, "Jolt", method="modal", damping=0, step="0.01 s")
    return analysis
