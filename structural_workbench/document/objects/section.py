"""A cross-section: by dimensions, from the catalogue, from a drawn outline or by its properties."""

import math
from collections.abc import Iterator
from typing import Any

from structural_workbench.document import units
from structural_workbench.document.declaration import NEVER, Declaration, Field, Values, When
from structural_workbench.document.kinds import Choice, Physical, Text
from structural_workbench.document.section_shapes import computed_section, outline_loops
from structural_workbench.document.table_kinds import NumberLists
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.sections import SHAPES, catalogue_names

_DIMENSIONS = (
    ("b", "Width", "Along the member's y"),
    ("h", "Height", "Along the member's z"),
    ("d", "Diameter", "The outer diameter"),
    ("t", "WallThickness", "Of the wall, or of an angle's legs"),
    ("tw", "WebThickness", "Of the web"),
    ("tf", "FlangeThickness", "Of the flanges"),
    ("r", "Radius", "At the root, or at a box's outer corners; may be zero"),
)
# The keyword, the property, its name in SectionProperties, its dimension and its tooltip.
_PROPERTIES = (
    ("A", "Area", "area", units.AREA, "The area"),
    ("Iy", "InertiaY", "inertia_y", units.INERTIA, "The second moment for bending about y"),
    ("Iz", "InertiaZ", "inertia_z", units.INERTIA, "The second moment for bending about z"),
    ("J", "TorsionConstant", "torsion_constant", units.INERTIA, "Saint-Venant's constant"),
    ("Avy", "ShearAreaY", "shear_area_y", units.AREA, "For shear deformation along y"),
    ("Avz", "ShearAreaZ", "shear_area_z", units.AREA, "For shear deformation along z"),
    (
        "Iw",
        "WarpingConstant",
        "warping_constant",
        units.WARPING_CONSTANT,
        "For thin-walled members",
    ),
)
_FROM_SHAPE = (
    ("Wy", "ElasticModulusY", "elastic_modulus_y", units.SECTION_MODULUS, "Iy per fibre distance"),
    ("Wz", "ElasticModulusZ", "elastic_modulus_z", units.SECTION_MODULUS, "Iz per fibre distance"),
    ("Wply", "PlasticModulusY", "plastic_modulus_y", units.SECTION_MODULUS, "About y"),
    ("Wplz", "PlasticModulusZ", "plastic_modulus_z", units.SECTION_MODULUS, "About z"),
)
_SIGNED = (
    ("angle", "PrincipalAngle", units.ANGLE, "From the drawn y towards z"),
    ("shear_centre_y", "ShearCentreY", units.SIZE, "From the centroid, along the principal y"),
    ("shear_centre_z", "ShearCentreZ", units.SIZE, "From the centroid, along the principal z"),
    ("wagner_y", "MonosymmetryY", units.SIZE, "Wagner's constant for bending about y"),
    ("wagner_z", "MonosymmetryZ", units.SIZE, "Wagner's constant for bending about z"),
)
_LISTS = (
    (
        "stress_points",
        "StressPoints",
        "[[0.1, 0.2, 0], [-0.1, -0.2, 0]]",
        "Where normal stress may peak: y and z in m, and the warping ordinate in m²",
    ),
    (
        "shear_stress",
        "ShearStress",
        "[19, 19, 250]",
        "The peak shear stress in Pa from 1 N of Vy, from 1 N of Vz and from 1 N·m of Mx",
    ),
    (
        "outline",
        "Outline",
        "[[[-0.1, -0.1], [0.1, -0.1], [0, 0.2]]]",
        "For drawing: loops of y and z in m, the outer one first",
    ),
)
_GIVEN = When("shape", ("properties",))
_SHAPED = ("catalogue", *SHAPES, "outline")
PROPERTY_KEYWORDS = tuple(row[0] for row in _PROPERTIES)
LIST_KEYWORDS = tuple(row[0] for row in _LISTS)


def _having(dimension: str) -> When:
    names = (name for name in SHAPES for one in SHAPES[name].dimensions if one.name == dimension)
    return When("shape", tuple(names))


def _computed(keyword: str, name: str, kind: Physical, tooltip: str, **rest: Any) -> Field:
    rest.setdefault("editable", NEVER)
    return Field(keyword, name, kind, tooltip, group="Properties", **rest)


_FIELDS = (
    Field("shape", "Profile", Choice((*_SHAPED, "properties")), "How the section is given"),
    Field(
        "catalogue",
        "Catalogue",
        Text(catalogue_names),
        "A name such as IPE 300",
        visible=When("shape", ("catalogue",)),
    ),
    *(
        Field(keyword, name, Physical(units.SIZE, "not negative"), tip, visible=_having(keyword))
        for keyword, name, tip in _DIMENSIONS
    ),
    *(
        _computed(
            keyword,
            name,
            Physical(dimension, "not negative"),
            tooltip,
            editable=_GIVEN,
        )
        for keyword, name, _, dimension, tooltip in _PROPERTIES
    ),
    *(
        _computed(keyword, name, Physical(dimension), tooltip, editable=_GIVEN)
        for keyword, name, dimension, tooltip in _SIGNED
    ),
    *(
        _computed(keyword, name, Physical(dimension), tooltip, visible=When("shape", _SHAPED))
        for keyword, name, _, dimension, tooltip in _FROM_SHAPE
    ),
    _computed("iy", "GyrationRadiusY", Physical(units.SIZE), "The root of Iy / A"),
    _computed("iz", "GyrationRadiusZ", Physical(units.SIZE), "The root of Iz / A"),
    *(
        Field(keyword, name, NumberLists(example=example), tip, group="Stresses", visible=_GIVEN)
        for keyword, name, example, tip in _LISTS
    ),
)


def _check(values: Values) -> Iterator[str]:
    if values["shape"] == "properties" and values["A"] == 0:
        yield 'it has no area. Give A, such as "50 cm^2", or a shape or catalogue name.'
    if values["shape"] != "outline":
        try:
            computed_section(values)
        except ModelError as error:
            yield from map(str, error.findings)


def _imply(given: Values, current: Values) -> Values:
    if given.get("catalogue"):
        return {"shape": "catalogue"}
    return {"shape": "properties"} if given.get("A") else {}


def _derive(obj: Any, values: Values) -> Values:
    loops = outline_loops(obj) if values["shape"] == "outline" and obj.References else ()
    if values["shape"] == "outline" and not loops:
        return {}
    section = computed_section(values, loops)
    rows = (*_PROPERTIES, *_FROM_SHAPE) if section else ()
    derived = {keyword: getattr(section, attribute) for keyword, _, attribute, _, _ in rows}
    if section:
        signed = (section.principal_angle, *section.shear_centre, *section.wagner)
        derived |= {row[0]: round(value, 12) for row, value in zip(_SIGNED, signed, strict=True)}
        # They belong to the properties that have just been replaced.
        derived |= dict.fromkeys(LIST_KEYWORDS, "")
    known = {**values, **derived}
    return derived | {f"i{axis}": math.sqrt(known[f"I{axis}"] / known["A"]) for axis in "yz"}


def _title(values: Values) -> str:
    shape = SHAPES.get(values["shape"])
    if shape is None:
        return values["catalogue"] if values["shape"] == "catalogue" else "Section"
    sizes = (values[one.name] / units.MM for one in shape.dimensions if not one.optional)
    return f"{shape.label} {' × '.join(f'{size:g}' for size in sizes)}"


SECTION = Declaration(
    "Section",
    "Section",
    "A cross-section: from the catalogue, by dimensions, from a face or by its properties",
    "add_section",
    _FIELDS,
    folder="Sections",
    geometry=("Face",),
    geometry_when=When("shape", ("outline",)),
    starter={"shape": "catalogue", "catalogue": "IPE 300"},
    check=_check,
    imply=_imply,
    derive=_derive,
    title=_title,
)
