"""Whatever a file holds is data: it runs no code, and damage is refused on loading."""

import io
import json
import zipfile
from random import Random

import FreeCAD
import numpy as np
import pytest

from structural_workbench import api, solver
from structural_workbench.document import tree
from structural_workbench.document.running import Solution
from tests.formats.inventory import DOCUMENTS, FIXTURES
from tests.reading.damage import damaged_bytes

ARCHIVE = FIXTURES / "format-1" / "Modal.npz"


def parts_of(file):
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(parts, method=zipfile.ZIP_STORED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file


@pytest.fixture(scope="module")
def stored():
    """The smallest results inside a document."""
    parts = parts_of(DOCUMENTS[0])
    return min((parts[name] for name in parts if name.startswith("results-")), key=len)


def test_any_changed_or_missing_array_is_refused_on_loading():
    arrays = dict(np.load(ARCHIVE))

    def load(changed):
        np.savez(file := io.BytesIO(), **changed)
        return solver.load_results(file)

    assert len(load(arrays).modes) == 3
    for name, array in arrays.items():
        others = {other: arrays[other] for other in arrays if other != name}
        edited = np.where(array == 0, 1, 0).astype(array.dtype) if array.size else array[None]
        for changed in (others, others | {name: edited}):
            with pytest.raises(solver.ModelError, match=r"damaged .* Solve again"):
                load(changed)


def test_a_newer_archive_asks_for_an_update():
    np.savez(file := io.BytesIO(), index=np.frombuffer(b'{"format": 2}', np.uint8))
    with pytest.raises(solver.ModelError, match="Update"):
        solver.load_results(file)


def test_nothing_is_unpacked(stored):
    with pytest.raises(solver.ModelError, match="packed them anew"):
        solver.load_results(packed(parts_of(ARCHIVE), zipfile.ZIP_DEFLATED))
    with pytest.raises(solver.ModelError, match="packed them anew"):
        Solution.read(packed(parts_of(io.BytesIO(stored)), zipfile.ZIP_DEFLATED))


def test_edited_ties_to_the_document_are_refused(stored):
    parts = parts_of(io.BytesIO(stored))
    notes = json.loads(parts["document.json"])
    notes["index"]["members"] = {}
    with pytest.raises(solver.ModelError, match="changed since they were saved"):
        Solution.read(packed(parts | {"document.json": json.dumps(notes)}))


def test_damaged_stored_results_are_refused_or_unchanged(stored):
    whole, refused = Solution.read(io.BytesIO(stored)), 0
    for seed in range(300):
        try:
            again = Solution.read(io.BytesIO(damaged_bytes(stored, Random(seed))))
        except solver.ModelError:
            refused += 1
        else:
            assert again.index == whole.index
            assert solver.results_json(again.results) == solver.results_json(whole.results)
    assert refused > 200


@pytest.mark.parametrize("spared", ["StructuralType", "StructuralType and inputs"])
def test_no_text_in_a_document_is_run(doc, reopen, tmp_path, monkeypatch, spared):
    monkeypatch.chdir(tmp_path)
    code = "__import__('os').mkdir('ran')"
    document = FreeCAD.openDocument(str(DOCUMENTS[0]))
    for obj in filter(tree.type_of, document.Objects):
        names = obj.PropertiesList if spared == "StructuralType" else ["Label", "Text", "Project"]
        with obj.Proxy.quiet():
            for name in set(names) & set(obj.PropertiesList) - {"StructuralType"}:
                if obj.getTypeIdOfProperty(name) == "App::PropertyString":
                    setattr(obj, name, f"{code} {obj.Name}" if name == "Label" else code)
    document = reopen(document)
    document.recompute()
    analysis = document.Analysis
    assert len(api.results(analysis, warn=False)) == 6
    if spared == "StructuralType":
        assert any(finding.is_fault for finding in api.check(analysis))
    else:
        api.solve(analysis)
        assert code in document.ResultTable.get("A1")
        reopen(document).recompute()
    assert not (tmp_path / "ran").exists()
