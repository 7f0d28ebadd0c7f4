"""The file of stored results is data, whatever has happened to it."""

import io
import json
import resource
import zipfile
from pathlib import Path

import numpy as np
import pytest

from structural_workbench import api


class Marker:
    """Unpickling it would make a file."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def reopened_with(portal, reopen, tmp_path, change):
    api.solve(portal)
    stored = portal.Document.Results
    with zipfile.ZipFile(stored.Data) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(tmp_path / "changed.zip", "w") as archive:
        for name, content in (parts | change(parts)).items():
            archive.writestr(name, content)
    stored.Data = str(tmp_path / "changed.zip")
    return reopen(portal.Document).Analysis


def test_pickled_arrays_are_never_loaded(portal, reopen, tmp_path):
    arrays = io.BytesIO()
    np.savez(arrays, index=np.array([Marker(tmp_path / "ran")], object))
    analysis = reopened_with(portal, reopen, tmp_path, lambda _: {"results.npz": arrays.getvalue()})
    with pytest.raises(api.ModelError, match="Solve again"):
        api.results(analysis)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("notes", "words"),
    [({"format": 2}, "newer version"), ({"format": 1}, "Solve again"), ([], "Solve again")],
)
def test_newer_or_damaged_results_are_refused_until_solved_again(
    portal, reopen, tmp_path, notes, words
):
    analysis = reopened_with(
        portal, reopen, tmp_path, lambda _: {"document.json": json.dumps(notes)}
    )
    with pytest.raises(api.ModelError, match=words):
        api.results(analysis)
    assert len(api.solve(analysis)) == 1


def test_a_full_disk_keeps_the_earlier_results(portal, reopen, tmp_path):
    api.solve(portal)
    folder = Path(portal.Document.TransientDir)
    files, limits = list(folder.iterdir()), resource.getrlimit(resource.RLIMIT_FSIZE)
    api.update(portal.Document.LineLoad, qx="9 kN/m")
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(api.ModelError, match="Make room"):
            api.solve(portal)
        with pytest.raises(api.ModelError, match="make room"):
            api.export_model(portal, tmp_path / "portal.json")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (list(folder.iterdir()), list(tmp_path.iterdir())) == (files, [])
    (case,) = api.results(reopen(portal.Document).Analysis, warn=False).values()
    assert case.balance.loads[0] == pytest.approx(25e3)
