"""Geometry and small models for the scenarios, and a way to compare documents."""

import FreeCAD

from structural_workbench import api, examples
from structural_workbench.document import properties, references, tree
from structural_workbench.examples import sketching


def frame(doc, plane="XZ"):
    """A portal of 6 m by 4 m: Edge2 is its beam, and Vertex1 and Vertex4 are its feet."""
    sketch = sketching.new_sketch(doc, "Frame", plane)
    sketching.polyline(sketch, (0, 0), (0, 4), (6, 4), (6, 0))
    doc.recompute()
    return sketch


def slab(doc, height=0):
    outline = sketching.new_sketch(doc, "Outline", "XY", (0, 0, height))
    sketching.rectangle(outline, (0, 0), (6, 4))
    face = sketching.face_of(outline, "Slab")
    doc.recompute()
    return face


def portal(gui):
    """The example, whose windward base moment is 28.73 kN·m."""
    analysis = examples.EXAMPLES["portal_frame"].build(gui.doc)
    gui.settle()
    return analysis


def base_moment(analysis):
    case = next(iter(api.results(analysis, warn=False).values()))
    return abs(case.reaction(FreeCAD.Vector())[4]) / 1e3


def workshop(gui):
    """An analysis in which every command makes sense, with its sketch and its face."""
    gui.stop_painting()
    sketch, face = frame(gui.doc), slab(gui.doc, 4)
    analysis = api.add_analysis(gui.doc)
    material, section = api.add_material(analysis, "S235"), api.add_section(analysis, "HEB 200")
    api.add_members(analysis, [sketch], section, material)
    api.add_plate(analysis, [face], "200 mm", api.add_material(analysis, "C25/30"), mesh_size="1 m")
    api.add_support(analysis, [(sketch, "Vertex1"), (sketch, "Vertex4"), (face, "Edge3")], "fixed")
    api.add_load_case(analysis, "G", self_weight=True)
    gui.doc.recompute()
    gui.settle()
    return analysis, sketch, face


def state(doc):
    """All that our objects hold, in a form that compares between documents."""

    def plain(value):
        return (
            list(map(plain, value)) if isinstance(value, tuple) else getattr(value, "Name", value)
        )

    return {
        obj.Name: (
            obj.Label,
            plain(obj.getParentGroup()),
            {key: plain(value) for key, value in properties.read_inputs(obj).items()},
            plain(tuple(references.get_references(obj))) if hasattr(obj, "References") else None,
        )
        for obj in doc.Objects
        if tree.type_of(obj)
    }


def last(analysis, type_name):
    return max(tree.contents(analysis, type_name), key=lambda obj: obj.ID)


def value(obj, keyword):
    return properties.read_values(obj)[keyword]


def replay(gui, prepare):
    """Run what has been recorded in a new document, and return that one's state."""
    ours = ("from structural_workbench", "api.", "FreeCAD.ActiveDocument.")
    lines = [line for line in gui.console() if line.startswith(ours)]
    FreeCAD.newDocument("Replay")
    prepare(gui)
    exec("\n".join(lines), {"FreeCAD": FreeCAD})
    gui.doc.recompute()
    return state(gui.doc)
