"""The file of stored results is data, whatever has happened to it."""

import io
import json
import zipfile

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
