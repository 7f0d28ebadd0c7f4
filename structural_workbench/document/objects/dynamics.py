"""Response spectra, time histories and what excites them."""

from collections.abc import Iterator

from structural_workbench.document import units
from structural_workbench.document.declaration import Declaration, Field, Values, When
from structural_workbench.document.kinds import (
    Choice,
    Count,
    Direction,
    Link,
    Links,
    Number,
    Physical,
)
from structural_workbench.document.objects.cases import CASE_TYPES
from structural_workbench.document.table_kinds import FilePath, Pairs
from structural_workbench.solver.dynamics.eurocode8 import GROUND_TYPES
from structural_workbench.solver.dynamics.settings import (
    ACCELERATIONS,
    DIRECTION_RULES,
    HISTORY_METHODS,
    MODE_RULES,
)
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.reading.curve_file import read_curve

_CODE = When("kind", ("eurocode8_elastic", "eurocode8_design"))
_DESIGN, _TABULATED = When("kind", ("eurocode8_design",)), When("kind", ("table",))
_GROUND, _LOAD = When("kind", ("ground",)), When("kind", ("load",))
_TABLE, _STEP, _HARMONIC = (When("function", (name,)) for name in ("table", "step", "harmonic"))
_TIME, _FREQUENCY = Physical(units.TIME, "not negative"), Physical(units.FREQUENCY, "not negative")
_UNSTATED = "unstated"
_UNIT = Choice((_UNSTATED, *ACCELERATIONS))
_FILE = FilePath("*.csv *.txt *.tsv *.dat *.at2 *.AT2")
_DAMPING = Field(
    "damping", "Damping", Number("not negative"), "The share of critical damping", 0.05, "Damping"
)


def _file_fields(headings: tuple[str, str], group: str, when: When) -> tuple[Field, ...]:
    return (
        Field(
            "file",
            "File",
            _FILE,
            "A file to copy the table from. The document does not need it afterwards",
            group=group,
            visible=when,
            affects_results=False,
            is_preset=True,
        ),
        Field(
            "column",
            "FileColumn",
            Count(0),
            "Which of the file's columns holds the values, if it has more than two; otherwise 0",
            0,
            group,
            when,
            affects_results=False,
            is_preset=True,
        ),
        Field("table", "Table", Pairs(headings), "Linear between its rows", None, group, when),
    )


def _read_file(given: Values, current: Values) -> Values:
    values = {**current, **given}
    if "table" in given:
        return {"file": ""} if given["table"] != current["table"] else {}
    if not values["file"] or not given.keys() & {"file", "column", "file_step"}:
        return {}
    curve = read_curve(values["file"], values.get("file_step") or None, values["column"] or None)
    table = {"table": tuple(map(tuple, curve.points.tolist()))}
    if values["kind"] == "load":
        return table
    if curve.unit and given.get("unit", curve.unit) not in (curve.unit, _UNSTATED):
        raise ModelError(f"unit is {given['unit']}, but the file says {curve.unit}. Correct one.")
    # The unit of the last file says nothing about a new one.
    is_new = current["file"] and "file" in given
    return table | {"unit": curve.unit or (_UNSTATED if is_new else values["unit"])}


def _check_damping(values: Values) -> Iterator[str]:
    if values["damping"] > 1:
        yield f"damping is {values['damping']:g}. Give a share of critical, such as 0.05 for 5 %."


def _check_table(values: Values) -> Iterator[str]:
    if len(values["table"]) < 2:
        yield "its table has fewer than two rows. Give a file or a table."


def _check_unit(values: Values) -> Iterator[str]:
    if values["unit"] == _UNSTATED:
        yield f"its accelerations have no unit. Give one of {', '.join(ACCELERATIONS)}."


def _check_spectrum(values: Values) -> Iterator[str]:
    yield from _check_damping(values)
    if not any(values[axis] for axis in "xyz"):
        yield "it acts in no direction. Give x, y or z a factor."
    if values["kind"] == "table":
        yield from _check_table(values)
        yield from _check_unit(values)
    elif values["kind"] == "eurocode8_design" and values["q"] < 1:
        yield f"q is {values['q']:g}. Give a behaviour factor of 1 or more."


def _national(keyword: str, name: str, kind: Number | Physical, meaning: str) -> Field:
    tooltip = f"{meaning}; zero takes the recommended value"
    return Field(keyword, name, kind, tooltip, None, "National annex", _CODE)


RESPONSE_SPECTRUM = Declaration(
    "ResponseSpectrum",
    "Response spectrum",
    "The peak response to an earthquake, from the modes of a modal analysis",
    "add_response_spectrum",
    folder="Dynamics",
    check=_check_spectrum,
    imply=_read_file,
    fields=(
        Field("kind", "Kind", Choice((*_CODE.among, "table")), "Where the curve comes from"),
        Field(
            "shape",
            "SpectrumType",
            Count(1, 2),
            "Type 1, or type 2 where magnitudes stay below 5.5",
            visible=_CODE,
        ),
        Field(
            "ground", "GroundType", Choice(GROUND_TYPES), "From rock to soft soil", visible=_CODE
        ),
        Field(
            "ag",
            "GroundAcceleration",
            Physical(units.ACCELERATION, "positive"),
            "The design acceleration on rock, with the importance factor in it",
            "1 m/s²",
            visible=_CODE,
        ),
        Field("q", "BehaviourFactor", Number("positive"), "q", 1.5, visible=_DESIGN),
        Field("beta", "LowerBound", Number("not negative"), "β", 0.2, visible=_DESIGN),
        *_file_fields(("Period [s]", "Acceleration"), "", _TABULATED),
        Field("unit", "Unit", _UNIT, "Of the table's accelerations", visible=_TABULATED),
        *(
            Field(
                axis,
                f"Along{axis.upper()}",
                Number("not negative"),
                f"The factor on the spectrum along {axis.upper()}",
                float(axis == "x"),
                "Directions",
            )
            for axis in "xyz"
        ),
        Field("mode_rule", "ModeRule", Choice(MODE_RULES), "How modes combine", group="Combining"),
        Field(
            "direction_rule",
            "DirectionRule",
            Choice(DIRECTION_RULES),
            "How directions combine; 100_30 takes one in full and 30 % of the others",
            group="Combining",
        ),
        _DAMPING,
        _national("S", "SoilFactor", Number("not negative"), "S"),
        _national("TB", "PeriodB", _TIME, "Where the plateau begins"),
        _national("TC", "PeriodC", _TIME, "Where the plateau ends"),
        _national("TD", "PeriodD", _TIME, "Where the displacement becomes constant"),
    ),
)


def _check_excitation(values: Values) -> Iterator[str]:
    if values["function"] == "table":
        yield from _check_table(values)
    if values["function"] == "harmonic" and not values["frequency"]:
        yield "its sine has no frequency. Give one."
    if values["kind"] == "ground":
        yield from _check_unit(values)
    elif values["case"] is None:
        yield "it has no load case. Choose one."
    if values["end"] and values["end"] <= values["start"]:
        yield "it ends before it starts. Give a later end, or zero for none."


EXCITATION = Declaration(
    "Excitation",
    "Excitation",
    "A load case or a ground acceleration that varies in time",
    "add_excitation",
    folder="Dynamics",
    starter={"kind": "ground", "unit": "g", "table": [(0, 0), (0.1, 0.1), (0.3, -0.1), (0.4, 0)]},
    check=_check_excitation,
    imply=_read_file,
    fields=(
        Field("kind", "Kind", Choice(("ground", "load")), "What varies in time"),
        Field("case", "Case", Link(CASE_TYPES), "The loads that vary", visible=_LOAD),
        Field(
            "direction",
            "Direction",
            Direction(),
            "The way in which the ground accelerates",
            (1, 0, 0),
            visible=_GROUND,
        ),
        Field("factor", "Factor", Number(), "Multiplies the function", 1),
        Field("unit", "Unit", _UNIT, "Of the factor times the function", visible=_GROUND),
        Field(
            "function",
            "Function",
            Choice(("table", "step", "harmonic")),
            "How it varies",
            group="Function",
        ),
        *_file_fields(("Time [s]", "Value"), "Function", _TABLE),
        Field(
            "file_step",
            "FileStep",
            _TIME,
            "The time between the rows of a file that has no times; otherwise zero",
            group="Function",
            visible=_TABLE,
            affects_results=False,
            is_preset=True,
        ),
        Field("rise", "Rise", _TIME, "The time to reach the full value", None, "Function", _STEP),
        Field("frequency", "Frequency", _FREQUENCY, "Of the sine", "2 Hz", "Function", _HARMONIC),
        Field("phase", "Phase", Physical(units.ANGLE), "At its start", None, "Function", _HARMONIC),
        Field("start", "Start", _TIME, "When it begins", group="Function"),
        Field("end", "End", _TIME, "When it is cut off; zero for never", group="Function"),
    ),
)


def _check_history(values: Values) -> Iterator[str]:
    yield from _check_damping(values)
    if bool(values["lower_frequency"]) != bool(values["upper_frequency"]):
        yield "Rayleigh damping needs two frequencies. Give both, or leave both zero."


TIME_HISTORY = Declaration(
    "TimeHistory",
    "Time history",
    "The response to excitations, step by step, in a modal analysis",
    "add_time_history",
    folder="Dynamics",
    check=_check_history,
    fields=(
        Field("excitations", "Excitations", Links(("Excitation",)), "What acts; all if empty"),
        Field(
            "method",
            "Method",
            Choice(HISTORY_METHODS),
            "Newmark's direct integration, or superposition of the modes that were found",
        ),
        Field("duration", "Duration", _TIME, "Zero runs until the last excitation ends"),
        Field("step", "Step", _TIME, "Zero chooses it from the excitations and the modes"),
        _DAMPING,
        *(
            Field(
                f"{which}_frequency",
                f"{which.capitalize()}Frequency",
                _FREQUENCY,
                "Rayleigh damping has the given share at two frequencies; zero chooses them",
                group="Damping",
            )
            for which in ("lower", "upper")
        ),
    ),
)
