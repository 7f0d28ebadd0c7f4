"""The structure. Each function also takes `name` and the keywords in docs/scripting.md."""

from typing import Any

from structural_workbench.document import editing
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.grades import find_grade
from structural_workbench.solver.sections import SHAPES

_SECTION_SHAPES = {name.lower() for name in (*SHAPES, "catalogue", "outline", "properties")}


def _add(type_name: str, parent: Any, values: dict[str, Any], **positional: Any) -> Any:
    given = {keyword: value for keyword, value in positional.items() if value is not None}
    return editing.create(type_name, parent, given | values)


def update(obj: Any, **values: Any) -> None:
    """Change an object, with the keywords of the function that made it."""
    editing.update(obj, values)


def add_analysis(
    document: Any, kind: str = "linear", plane: str | None = None, **values: Any
) -> Any:
    """An empty analysis. `plane` is "XY", "XZ" or "YZ" for a plane structure."""
    return _add("Analysis", document, values, kind=kind, plane=plane)


def add_material(analysis: Any, name: str | None = None, **values: Any) -> Any:
    """A material from `E`, a `grade` or a FreeCAD `card`. Without those, `name` is the grade."""
    if name and not values.keys() & {"E", "grade", "card"}:
        try:
            find_grade(name)
        except ModelError as error:
            raise ModelError(f"Material {name}: {error}") from None
        return _add("Material", analysis, values, grade=name)
    return _add("Material", analysis, values, name=name)


def add_section(analysis: Any, shape: Any = None, **values: Any) -> Any:
    """A section from a shape and its dimensions, a catalogue name, a face, or its properties."""
    if isinstance(shape, str):
        keyword = "shape" if shape.strip().lower() in _SECTION_SHAPES else "catalogue"
        return _add("Section", analysis, values, **{keyword: shape})
    if shape is None and not values.get("references"):
        return _add("Section", analysis, values)
    return _add("Section", analysis, values, shape="outline", references=shape)


def add_members(
    analysis: Any, references: Any = (), section: Any = None, material: Any = None, **values: Any
) -> Any:
    """One member for each line."""
    return _add(
        "Members", analysis, values, references=references, section=section, material=material
    )


def add_plate(
    analysis: Any, references: Any = (), thickness: Any = None, material: Any = None, **values: Any
) -> Any:
    """A slab, wall or shell for each face or closed outline."""
    return _add(
        "Plate", analysis, values, references=references, thickness=thickness, material=material
    )


def add_mesh_refinement(
    analysis: Any, references: Any = (), size: Any = None, radius: Any = None, **values: Any
) -> Any:
    """Elements of `size` within `radius` of points or lines."""
    return _add("MeshRefinement", analysis, values, references=references, size=size, radius=radius)


def add_point_mass(analysis: Any, references: Any = (), mass: Any = None, **values: Any) -> Any:
    """A mass at each point."""
    return _add("PointMass", analysis, values, references=references, mass=mass)


def add_support(analysis: Any, references: Any = (), fixed: Any = None, **values: Any) -> Any:
    """Hold points, lines or faces: "fixed", "pinned", "roller" or a list of freedoms."""
    return _add("Support", analysis, values, references=references, fixed=fixed)


def add_elastic_bed(analysis: Any, references: Any = (), kz: Any = None, **values: Any) -> Any:
    """Rest plates on springs of `kz`, a pressure per displacement."""
    return _add("ElasticBed", analysis, values, references=references, kz=kz)


def add_release(
    analysis: Any, references: Any = (), start: Any = None, end: Any = None, **values: Any
) -> Any:
    """Release forces, such as ["My"] or "pinned", at the ends of members."""
    return _add("Release", analysis, values, references=references, start=start, end=end)


def add_node_hinge(analysis: Any, references: Any = (), **values: Any) -> Any:
    """Pin every member that ends at these points."""
    return _add("NodeHinge", analysis, values, references=references)


def add_line_hinge(analysis: Any, references: Any = (), **values: Any) -> Any:
    """Let plates turn freely about these lines."""
    return _add("LineHinge", analysis, values, references=references)


def add_rigid_link(analysis: Any, references: Any = (), **values: Any) -> Any:
    """Tie points into one rigid body that follows the first, or make lines rigid."""
    return _add("RigidLink", analysis, values, references=references)


def add_diaphragm(analysis: Any, references: Any = (), **values: Any) -> Any:
    """Keep the nodes on points, lines or faces rigid in one plane."""
    return _add("Diaphragm", analysis, values, references=references)


def add_section_cut(analysis: Any, references: Any = (), **values: Any) -> Any:
    """A straight line, or two points, for `results[case].cut`."""
    return _add("SectionCut", analysis, values, references=references)
