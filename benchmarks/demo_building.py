"""The demo's building at a fine mesh, in terms that every program understands. Needs FreeCAD."""

from itertools import pairwise

from benchmarks.models import Description
from structural_workbench.document import snapshot
from structural_workbench.document.translation import mesh_of, translate
from structural_workbench.examples import building
from structural_workbench.examples.sketching import FreeCAD


def demo_building(mesh_size: str = "100 mm") -> Description:
    """One member for each segment, a brace without pins, no self-weight, and wind at nodes."""
    document = FreeCAD.newDocument()
    job = snapshot.take_job(building.build(document, mesh_size))
    model = translate(job, mesh_of(job)).description
    FreeCAD.closeDocument(document.Name)
    cases: Description = {name: [] for name in model["load_cases"]}
    for name, loads in model["load_cases"].items():
        for load in loads:
            if load["type"] == "pressure":
                plates = [p for p, of in model["plates"].items() if of["group"] in load["plates"]]
                cases[name].append(load | {"plates": plates})
            elif load["type"] == "line":
                nodes = model["members"][load["member"]]["nodes"]
                force = [q / 10 for q in load["q"]]
                cases[name] += [{"type": "nodal", "node": n, "force": force} for n in nodes[1:]]
    members = {
        f"{name}/{n}": {"nodes": list(ends), "material": of["material"], "section": of["section"]}
        for name, of in model["members"].items()
        for n, ends in enumerate(pairwise(of["nodes"]), 1)
    }
    return model | {"members": members, "load_cases": cases, "combinations": {}}
