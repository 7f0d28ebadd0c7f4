"""The model file's `analysis` entry."""

from typing import Any

from structural_workbench.document.job import Item, about
from structural_workbench.document.translation.dynamics import dynamics_entry
from structural_workbench.document.translation.layout import Layout


def analysis_entry(layout: Layout) -> dict[str, Any]:
    analysis = layout.job.analysis
    kind = analysis.values["kind"]
    entry = {"type": kind, **_cases(layout, analysis)}
    if analysis.values["shear_deformation"]:
        entry["shear_deformation"] = True
    if analysis.values["state"]:
        entry["state"] = layout.named[analysis.values["state"]]
    if kind in ("buckling", "modal"):
        entry["modes"] = analysis.values["modes"]
    imperfections = layout.job.of_type("Imperfection")
    entry |= {key: analysis.values[key] for key in ("tolerance", "max_iterations")}
    if kind == "second_order":
        entry["imperfections"] = [_imperfection(layout, item) for item in imperfections]
    else:
        message = "it is left out, since imperfections act in second order only."
        layout.warnings += (about(item, message) for item in imperfections)
    return entry | dynamics_entry(layout)


def _cases(layout: Layout, item: Item) -> dict[str, Any]:
    names = [layout.named[case] for case in item.values["cases"]]
    return {"cases": names} if names else {}


def _imperfection(layout: Layout, item: Item) -> dict[str, Any]:
    values = item.values
    members = [layout.names[key] for key in item.lines if layout.paths[key]]
    shapes: dict[str, dict[str, Any]] = {
        "sway": {"lean": [values["lean_x"], values["lean_y"]]},
        "bow": {"members": members, "ratio": [values["bow_y"], values["bow_z"]]},
        "mode": {"mode": values["mode"], "amplitude": values["amplitude"]},
    }
    return {"type": values["kind"], **shapes[values["kind"]], **_cases(layout, item)}
