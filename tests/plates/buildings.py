"""Small structures of plates and members, in m and kN."""

from tests.plates.models import ALL, Sheet, rectangle

CONCRETE = {"E": 30e6, "nu": 0.2}
BEAM = {"A": 0.15, "Iy": 3.125e-3, "Iz": 1.125e-3, "J": 2.8e-3}
COLUMN = {"A": 0.09, "Iy": 6.75e-4, "Iz": 6.75e-4, "J": 1.14e-3}


def add_member(sheet, name, nodes, section, **fields):
    sheet.description.setdefault("sections", {})[name] = section
    member = {"nodes": nodes, "material": "M", "section": name, **fields}
    sheet.description.setdefault("members", {})[name] = member
    return sheet


def add_column(sheet, node, section=COLUMN, **fields):
    x, y, z = sheet.nodes[node]
    sheet.nodes[f"foot {node}"] = [x, y, z - 3]
    sheet.hold([f"foot {node}"], ALL)
    return add_member(sheet, f"column {node}", [f"foot {node}", node], section, **fields)


def slab_on_beams(count, eccentricity=(0, 0), **options):
    """6 × 4 m with a beam along each edge and a column at each corner, under 10 kPa."""
    nr, ns = 3 * count, 2 * count
    sheet = Sheet(rectangle(6, 4), nr, ns, thickness=0.18, **CONCRETE, **options)
    edges = {"south": {"j": 0}, "north": {"j": ns}, "west": {"i": 0}, "east": {"i": nr}}
    for name, edge in edges.items():
        add_member(sheet, name, sheet.line(**edge), BEAM, eccentricity=list(eccentricity))
    for node in "0,0", f"{nr},0", f"0,{ns}", f"{nr},{ns}":
        add_column(sheet, node)
    return sheet.load("pressure", q=[0, 0, -10])


def wall_with_beam(count, depth=0.5, width=0.2, **options):
    """A wall 3 m wide and 6 m high. At half its height a beam leaves its edge in its plane, and
    spans 5 m to a roller under 20 kN/m."""
    sheet = Sheet(
        lambda r, s: (3 * r, 0, 6 * s), count, 2 * count, thickness=0.2, **CONCRETE, **options
    )
    sheet.nodes["roller"] = [8, 0, 3]
    sheet.hold(sheet.line(j=0)).hold(["roller"], ["uy", "uz"])
    area = width * depth
    section = {"A": area, "Iy": area * depth**2 / 12, "Iz": area * width**2 / 12, "J": 1e-3}
    section |= {"Avy": area / 1.2, "Avz": area / 1.2}
    sheet.description["analysis"] = {"shear_deformation": True}
    add_member(sheet, "beam", [f"{count},{count}", "roller"], section)
    return sheet.load("line", member="beam", q=[0, 0, -20])
