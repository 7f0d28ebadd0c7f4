import pytest

from structural_workbench.examples import portal_frame
from tests.document.bench import Bench


@pytest.fixture
def bench(doc):
    return Bench(doc)


@pytest.fixture
def portal(doc):
    return portal_frame.build(doc)
