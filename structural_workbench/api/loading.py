"""Loads. Each function also takes `name` and the keywords in docs/scripting.md."""

from typing import Any

from structural_workbench.document.editing import create


def add_load_case(analysis: Any, name: str | None = None, **values: Any) -> Any:
    """An empty load case. `self_weight=True` puts the structure's own weight into it."""
    return create("LoadCase", analysis, {"name": name, **values})


def add_combination(analysis: Any, name: str | None = None, factors: Any = None) -> Any:
    """`factors` maps load cases, or their names, to numbers."""
    return create("Combination", analysis, {"name": name, "factors": factors})


def add_imperfection(analysis: Any, kind: str = "sway", **values: Any) -> Any:
    """A "sway", a "bow" of the members in `references`, or a buckling "mode"."""
    return create("Imperfection", analysis, {"kind": kind, **values})


def add_nodal_load(case: Any, references: Any = (), **values: Any) -> Any:
    """Forces `fx fy fz` and moments `mx my mz` at points anywhere on a member or plate."""
    return create("NodalLoad", case, {"references": references, **values})


def add_point_load(case: Any, references: Any = (), **values: Any) -> Any:
    """Forces and moments on members, `at` a distance or a `fraction` of the length."""
    return create("PointLoad", case, {"references": references, **values})


def add_line_load(case: Any, references: Any = (), **values: Any) -> Any:
    """Forces `qx qy qz` and moments per length, along members or lines on plates."""
    return create("LineLoad", case, {"references": references, **values})


def add_area_load(case: Any, references: Any = (), **values: Any) -> Any:
    """Pressures `qx qy qz` on plates, or on faces that are drawn on plates."""
    return create("AreaLoad", case, {"references": references, **values})


def add_load_panel(case: Any, references: Any = (), **values: Any) -> Any:
    """Pressures on faces without stiffness, which the members around them carry."""
    return create("LoadPanel", case, {"references": references, **values})


def add_temperature(case: Any, references: Any = (), **values: Any) -> Any:
    """A `uniform` change of temperature, and gradients, in members or plates."""
    return create("Temperature", case, {"references": references, **values})


def add_settlement(case: Any, references: Any = (), **values: Any) -> Any:
    """Movements `ux uy uz rx ry rz` of supports."""
    return create("Settlement", case, {"references": references, **values})
