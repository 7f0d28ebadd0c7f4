"""FreeCAD's own result object and pipeline, filled with one case of the stored results."""

import importlib
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import Fem
import numpy as np
import ObjectsFem

from structural_workbench.document import tree
from structural_workbench.document.units import MM
from structural_workbench.report import vtk
from structural_workbench.solver.model import Model
from structural_workbench.solver.plates import PLATE_FORCES

_PLATE_QUANTITIES = (*PLATE_FORCES, "m1", "m2", "n1", "n2")
_INTERVALS = ((50, 12), (2000, 4), (np.inf, 2))  # up to so many members, so many along each
_MEGAPASCAL = 1e6
_WARP_SHARE = 0.05  # of the structure's size, for its largest displacement
_RESULT = "Fem::FemResultObject"
_PIPELINE, _WARP = "Fem::FemPostPipeline", "Fem::FemPostWarpVectorFilter"


def result_object(stored: Any) -> Any:
    """The FEM result object in a results object, or None if the user has deleted it."""
    return _first(stored.Group, _RESULT)


def pipeline_object(stored: Any) -> Any:
    return _first(stored.Group, _PIPELINE)


def warp_filter(stored: Any) -> Any:
    pipeline = pipeline_object(stored)
    # FreeCAD 1.1 made the pipeline a group.
    filters = getattr(pipeline, "Filter", None) or getattr(pipeline, "Group", ())
    return _first(filters, _WARP)


def _first(objects: Any, type_id: str) -> Any:
    return next((obj for obj in objects if obj.isDerivedFrom(type_id)), None)


def rebuild(stored: Any, model: Model, shape: Any, name: str) -> None:
    """Show a case or a mode. The objects are kept, and with them the user's own filters."""
    intervals = next(count for most, count in _INTERVALS if len(model.members) <= most)
    grid = vtk.result_grid(model, {name: shape}, _PLATE_QUANTITIES, intervals)
    # FreeCAD's colour bar cannot cope with NaN.
    grid = replace(grid, fields={key: np.nan_to_num(one) for key, one in grid.fields.items()})
    result = result_object(stored) or _new_result(stored)
    _fill_result(result, grid)
    pipeline = pipeline_object(stored) or _new_pipeline(stored)
    cache = stored.Document.TransientDir
    with tempfile.TemporaryDirectory(dir=cache, ignore_cleanup_errors=True) as folder:
        path = Path(folder, "results.vtu")
        path.write_bytes(vtk.vtu_bytes(grid, scale=1 / MM))
        pipeline.read(str(path))
    warp = warp_filter(stored) or _new_warp(pipeline)
    pipeline.recompute()
    warp.recompute()
    largest = np.linalg.norm(grid.fields[vtk.DISPLACEMENT], axis=1).max()
    size = np.linalg.norm(np.ptp(grid.points, axis=0))
    warp.Vector = vtk.DISPLACEMENT
    warp.Factor = float(f"{_WARP_SHARE * size / largest:.1g}") if largest else 1.0
    pipeline.Label = tree.free_label(pipeline, f"Pipeline: {name}")
    result.Label = tree.free_label(result, f"FEM result: {name}")


def after_opening(stored: Any) -> None:
    _keep_when_saved(stored)
    result = result_object(stored)
    if result is None or result.Mesh is None or result.ViewObject is None:
        return
    # Saved without a GUI, these open with no panel, and with the mesh over everything.
    for obj, module, provider in (
        (result, "view_result_mechanical", "VPResultMechanical"),
        (result.Mesh, "view_mesh_result", "VPFemMeshResult"),
    ):
        if isinstance(obj.ViewObject.Proxy, int | None):
            make = getattr(importlib.import_module(f"femviewprovider.{module}"), provider)
            # FreeCAD has attached a stand-in by now, and attaches only once.
            make(obj.ViewObject).attach(obj.ViewObject)
            obj.ViewObject.Visibility = False


def _keep_when_saved(stored: Any) -> None:
    """Without its GUI, FreeCAD saves a pipeline's data only after a filter has run on it."""
    if warp := warp_filter(stored):
        settled = [obj for obj in (pipeline_object(stored), warp) if "Touched" not in obj.State]
        warp.recompute()
        for obj in settled:
            obj.purgeTouched()


def _new_result(stored: Any) -> Any:
    result = ObjectsFem.makeResultMechanical(stored.Document, "StructuralResult")
    stored.addObject(result)
    return result


def _new_pipeline(stored: Any) -> Any:
    pipeline = stored.Document.addObject(_PIPELINE, "StructuralPipeline")
    stored.addObject(pipeline)
    pipeline.Visibility = False
    return pipeline


def _new_warp(pipeline: Any) -> Any:
    warp = ObjectsFem.makePostVtkFilterWarp(pipeline.Document, pipeline, "StructuralWarp")
    warp.Label, warp.Visibility = "Deformed", False
    return warp


def _fill_result(result: Any, grid: vtk.Grid) -> None:
    if result.Mesh is None:
        result.Mesh = ObjectsFem.makeMeshResult(result.Document, "StructuralMesh")
        result.Mesh.Label, result.Mesh.Visibility = "Result mesh", False
    result.Mesh.FemMesh = _fem_mesh(grid)
    moved = grid.fields[vtk.DISPLACEMENT] / MM
    lengths = np.linalg.norm(moved, axis=1)
    stress = grid.fields.get(vtk.EQUIVALENT_STRESS, np.zeros(len(moved))) / _MEGAPASCAL
    result.NodeNumbers = list(range(1, len(moved) + 1))
    result.DisplacementVectors = list(map(tuple, moved.tolist()))
    result.DisplacementLengths = lengths.tolist()
    result.vonMises = stress.tolist()
    # The result panel reads the least and greatest of x, y, z, the length and von Mises here.
    bounds = [
        float(end(column)) for column in (*moved.T, lengths, stress) for end in (np.min, np.max)
    ]
    result.Stats = [*bounds, *[0.0] * (len(result.Stats) - len(bounds))]


def _fem_mesh(grid: vtk.Grid) -> Any:
    mesh = Fem.FemMesh()
    for number, (x, y, z) in enumerate((grid.points / MM).tolist(), 1):
        mesh.addNode(x, y, z, number)
    for ends in (grid.lines + 1).tolist():
        mesh.addEdge(ends)
    for cells in (grid.triangles, grid.quadrilaterals):
        for corners in (cells + 1).tolist():
            mesh.addFace(corners)
    return mesh
