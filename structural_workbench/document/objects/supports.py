"""What holds the structure."""

from collections.abc import Iterator

from structural_workbench.document import units
from structural_workbench.document.declaration import Declaration, Field, Values
from structural_workbench.document.kinds import Choice, Choices, Flag, Physical
from structural_workbench.document.objects.common import OWN_AXES, POINTS, parallel_axes, per_axis
from structural_workbench.solver.model import FREEDOMS

SPRINGS = dict(zip(FREEDOMS, ("kx", "ky", "kz", "krx", "kry", "krz"), strict=True))
_PRESETS = (("fixed", FREEDOMS), ("pinned", FREEDOMS[:3]), ("roller", ("uz",)), ("free", ()))


def _springs(
    keyword: str, name: str, dimension: units.Dimension, tooltip: str
) -> tuple[Field, ...]:
    group = "Springs along lines" if "Line" in name else "Springs at points"
    return per_axis(keyword, name, Physical(dimension, "not negative"), tooltip, group=group)


def _check_support(values: Values) -> Iterator[str]:
    sprung = [name for name, key in SPRINGS.items() if values[key] or values[f"line_{key}"]]
    for freedom in sprung:
        if freedom in values["fixed"]:
            yield f"{freedom} is both held and sprung. Take it out of the held freedoms."
    for axis in "xyz":
        if values[f"one_way_{axis}"] != "both" and f"u{axis}" not in (*values["fixed"], *sprung):
            yield f"u{axis} acts one way, but is neither held nor sprung. Hold it."
    if not sprung and not values["fixed"]:
        yield "it holds nothing. Hold a freedom, or give a spring."
    yield from parallel_axes(values)


def _support_title(values: Values) -> str:
    if any(values[key] or values[f"line_{key}"] for key in SPRINGS.values()):
        return "Spring support"
    preset = next((name for name, held in _PRESETS if held == values["fixed"]), None)
    return f"{preset.capitalize()} support" if preset else f"Support {' '.join(values['fixed'])}"


SUPPORT = Declaration(
    "Support",
    "Support",
    "Hold the selected points, lines or faces, rigidly or on springs",
    "add_support",
    folder="Supports",
    geometry=("Vertex", "Edge", "Face"),
    starter={"fixed": "pinned"},
    check=_check_support,
    title=_support_title,
    fields=(
        Field(
            "fixed",
            "Held",
            Choices((*FREEDOMS, "warping"), _PRESETS),
            "The held freedoms, in the support's own axes",
        ),
        *_springs("k{}", "Spring{}", units.STIFFNESS, "Along {} at each point"),
        *_springs("kr{}", "SpringAbout{}", units.ROTATIONAL_STIFFNESS, "About {} at each point"),
        *_springs("line_k{}", "LineSpring{}", units.LINE_STIFFNESS, "Along {}, per length"),
        *_springs(
            "line_kr{}",
            "LineSpringAbout{}",
            units.LINE_ROTATIONAL_STIFFNESS,
            "About {}, per length",
        ),
        *per_axis(
            "one_way_{}",
            "OneWay{}",
            Choice(("both", "+", "-")),
            "The only way in which it pushes along {}",
            group="One-way",
        ),
        *OWN_AXES,
        POINTS,
    ),
)


def _check_bed(values: Values) -> Iterator[str]:
    if not (values["kx"] or values["ky"] or values["kz"]):
        yield 'it has no stiffness. Give kz, such as "20000 kN/m^3".'


ELASTIC_BED = Declaration(
    "ElasticBed",
    "Elastic bed",
    "Rest the selected plates on the ground",
    "add_elastic_bed",
    folder="Supports",
    geometry=("Face",),
    starter={"kz": "20000 kN/m³"},
    check=_check_bed,
    fields=(
        *per_axis(
            "k{}",
            "Modulus{}",
            Physical(units.BED_MODULUS, "not negative"),
            "Pressure per displacement along the plate's {}",
        ),
        Field("lifts", "Lifts", Flag(), "The bed, on the plate's −z side, takes no tension"),
    ),
)
