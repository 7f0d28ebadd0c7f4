"""Fixtures for all tests. Those that need FreeCAD fail without it; the solver's run anywhere."""

import contextlib

import pytest

from structural_workbench.host import load_freecad

# Test modules import FreeCAD at their top, and report its absence themselves.
with contextlib.suppress(ImportError):
    load_freecad()


@pytest.fixture
def doc():
    """An empty FreeCAD document. Every document that the test opens is closed after it."""
    freecad = load_freecad()
    before = set(freecad.listDocuments())
    yield freecad.newDocument("Test")
    for name in set(freecad.listDocuments()) - before:
        freecad.closeDocument(name)


@pytest.fixture
def reopen(tmp_path):
    """A function that saves a document, closes it and returns it opened again."""

    def save_and_open(document):
        freecad = load_freecad()
        path = str(tmp_path / "reopened.FCStd")
        document.saveAs(path)
        freecad.closeDocument(document.Name)
        return freecad.openDocument(path)

    return save_and_open
