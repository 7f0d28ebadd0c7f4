"""A FreeCAD that lacks the workbench opens a document and saves it again."""

import zipfile
from xml.etree import ElementTree

import FreeCAD
import pytest

from structural_workbench import api
from structural_workbench.document import fem_views, freshness, tree
from tests.document.bench import at
from tests.formats.closed_forms import checked
from tests.formats.inventory import DOCUMENTS, assert_whole
from tests.formats.processes import run_in_freecad

FIXTURE = DOCUMENTS[0]
SAVE_AGAIN = """
import importlib.util
assert importlib.util.find_spec("structural_workbench") is None
document = FreeCAD.openDocument(source)
document.recompute()
document.saveAs(folder + "/same.FCStd")
document.Sketch.delGeometry(0)
document.recompute()
document.saveAs(folder + "/edited.FCStd")
"""
OPEN_AS_A_USER_DOES = """
document = FreeCAD.openDocument(file)
ours = [obj for obj in document.Objects if hasattr(obj, "StructuralType")]
assert {type(obj.Proxy).__name__ for obj in ours} == {"StructuralObject"}
if FreeCAD.GuiUp:
    assert {type(obj.ViewObject.Proxy).__name__ for obj in ours} == {"ViewProvider"}
"""


@pytest.fixture(scope="module", params=[False, True], ids=["console", "GUI"])
def gui(request):
    return request.param


@pytest.fixture(scope="module")
def folder(gui, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    done = run_in_freecad(SAVE_AGAIN, gui, False, source=str(FIXTURE), folder=str(folder))
    assert done.returncode == 0, done.stdout[-4000:]
    return folder


def pipeline_size(file, name):
    with zipfile.ZipFile(file) as archive:
        root = ElementTree.fromstring(archive.read("Document.xml"))
        data = root.find(f"ObjectData/Object[@name='{name}']//Property[@name='Data']/*")
        return archive.getinfo(data.get("file")).file_size


def test_nothing_is_lost(doc, folder, reopen):
    document = FreeCAD.openDocument(str(folder / "same.FCStd"))
    assert_whole(document, FIXTURE)
    for analysis in tree.analyses(document):
        assert not api.results(analysis).out_of_date
        checked(analysis.Label, api.results(analysis))
    pipeline = fem_views.pipeline_object(document.Results).Name
    document = reopen(document)
    assert_whole(document, FIXTURE)
    assert pipeline_size(document.FileName, pipeline) > 0


def test_the_objects_come_back_before_the_workbench_is_used(gui, folder):
    done = run_in_freecad(OPEN_AS_A_USER_DOES, gui, file=str(folder / "same.FCStd"))
    assert done.returncode == 0 and "Traceback" not in done.stdout, done.stdout[-4000:]


def test_an_edit_made_there_marks_the_results_and_loads_stay_on_their_line(doc, folder):
    document = FreeCAD.openDocument(str(folder / "edited.FCStd"))
    marks = [freshness.results_object(one).OutOfDate for one in tree.analyses(document)]
    assert marks == [True, False, False, False, False]
    assert api.solve(document.Analysis)["L"].reaction(at(6))[2] == pytest.approx(3 / 8 * 60e3)
