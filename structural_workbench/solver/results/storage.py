"""Saves results as named arrays and one JSON index, so that loading them runs no code."""

import hashlib
import json
import os
import zipfile
from collections.abc import Mapping
from dataclasses import fields
from typing import IO, Any

import numpy as np

from structural_workbench.solver.dynamics.results.state import (
    DynamicState,
    HistoryState,
    ModalState,
)
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.members.load_terms import LoadTerms
from structural_workbench.solver.members.pieces import Subdivision
from structural_workbench.solver.reading.build import build_model
from structural_workbench.solver.reading.format import FORMAT_VERSION
from structural_workbench.solver.results.case import CaseResult
from structural_workbench.solver.results.collection import Results
from structural_workbench.solver.results.state import (
    BucklingState,
    CaseState,
    Deformation,
    Statistics,
)
from structural_workbench.solver.system.balance import Balance
from structural_workbench.solver.system.structure import Structure

File = str | os.PathLike[str] | IO[bytes]

# These names and the fields of their classes are part of the format. New fields need defaults.
_RECORDS: dict[str, Any] = {
    "balance": Balance,
    "buckling": BucklingState,
    "case": CaseState,
    "deformation": Deformation,
    "dynamics": DynamicState,
    "finding": Finding,
    "history": HistoryState,
    "modal": ModalState,
    "statistics": Statistics,
    "subdivision": Subdivision,
    "terms": LoadTerms,
}
_RECORD_NAMES = {record: name for name, record in _RECORDS.items()}


def save_results(results: Results, file: File) -> None:
    """Write the results, with the model that they belong to."""
    arrays: dict[str, Any] = {}
    index = {
        "format": FORMAT_VERSION,
        "model": results.model.description,
        "cases": _packed([case.state for case in results.values()], arrays),
        "dynamics": _packed(results.dynamics, arrays),
        "warnings": _packed(results.warnings, arrays),
        "statistics": _packed(results.statistics, arrays),
    }
    arrays["index"] = np.frombuffer(json.dumps(index, default=_plain).encode(), np.uint8)
    arrays["checksum"] = np.frombuffer(_checksum(arrays), np.uint8)
    with zipfile.ZipFile(file, "w") as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                np.lib.format.write_array(entry, array, allow_pickle=False)


def load_results(file: File) -> Results:
    """Raises ModelError for an archive that is newer, damaged or edited."""
    try:
        arrays = _read_arrays(file)
        index = json.loads(arrays["index"].tobytes())
        if index["format"] > FORMAT_VERSION:
            raise ModelError(
                f"the results: their format {index['format']} is newer than this version "
                "reads. Update Structural Workbench."
            )
        if arrays.pop("checksum").tobytes() != _checksum(arrays):
            raise ValueError("they have changed since they were saved")
        structure = Structure(build_model(index["model"]))
        cases = [CaseResult(structure, state) for state in _unpacked(index["cases"], arrays)]
        warnings, statistics = (_unpacked(index[k], arrays) for k in ("warnings", "statistics"))
        dynamics = _unpacked(index.get("dynamics"), arrays)
        return Results(structure, cases, warnings, statistics, dynamics)
    except ModelError:
        raise
    except Exception as error:  # damage shows as nearly any error of zipfile, NumPy or json
        raise ModelError(f"the results: they are damaged ({error}). Solve again.") from None


def require_uncompressed(archive: zipfile.ZipFile) -> None:
    """We write none that is compressed, and a small one could unpack to fill the memory."""
    if any(entry.compress_type != zipfile.ZIP_STORED for entry in archive.infolist()):
        raise ValueError("another program has packed them anew")


def _read_arrays(file: File) -> dict[str, Any]:
    arrays = {}
    with zipfile.ZipFile(file) as archive:
        require_uncompressed(archive)
        for name in archive.namelist():
            with archive.open(name) as entry:
                array = np.lib.format.read_array(entry, allow_pickle=False)
            arrays[name.removesuffix(".npy")] = array
    return arrays


def _checksum(arrays: Mapping[str, Any]) -> bytes:
    """Most results are worked out on demand, so an edit would otherwise show late, or never."""
    total = hashlib.sha256()
    for name, array in sorted(arrays.items()):
        total.update(json.dumps([name, array.dtype.str, array.shape]).encode())
        total.update(array.tobytes())
    return total.digest()


def _plain(value: Any) -> Any:
    return dict(value) if isinstance(value, Mapping) else np.asarray(value).tolist()


def _packed(value: Any, arrays: dict[str, Any]) -> Any:
    if isinstance(value, np.ndarray):
        name = str(len(arrays))
        arrays[name] = value
        return {"array": name}
    if isinstance(value, tuple | list):
        return [_packed(item, arrays) for item in value]
    if type(value) in _RECORD_NAMES:
        content = {
            field.name: _packed(getattr(value, field.name), arrays) for field in fields(value)
        }
        return {"record": _RECORD_NAMES[type(value)], "fields": content}
    return value


def _unpacked(value: Any, arrays: Mapping[str, Any]) -> Any:
    if isinstance(value, list):
        return tuple(_unpacked(item, arrays) for item in value)
    if not isinstance(value, dict):
        return value
    if "array" in value:
        return arrays[value["array"]]
    content = {name: _unpacked(item, arrays) for name, item in value["fields"].items()}
    return _RECORDS[value["record"]](**content)
