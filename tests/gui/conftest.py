"""Runs the tests of this folder inside one FreeCAD GUI, under Xvfb.

The test modules are only read here, never imported. Each `test_*` function takes `gui`, the
`Driver` of driver.py, and may have one `pytest.mark.parametrize` with literal values.
"""

import ast
import runpy
from pathlib import Path

import pytest

Session = runpy.run_path(str(Path(__file__).with_name("session.py")))["Session"]
_SESSION = pytest.StashKey()


def pytest_pycollect_makemodule(module_path, parent):
    return Scenarios.from_parent(parent, path=module_path)


def pytest_sessionfinish(session):
    if _SESSION in session.config.stash:
        session.config.stash[_SESSION].close()


class Scenarios(pytest.File):
    def collect(self):
        for node in ast.parse(self.path.read_text("utf-8")).body:
            if isinstance(node, ast.FunctionDef) and node.name.startswith("test_"):
                for suffix, arguments in _variants(node):
                    call = (node.name, arguments)
                    yield Scenario.from_parent(self, name=node.name + suffix, call=call)


def _variants(function):
    if not function.decorator_list:
        return [("", {})]
    (decorator,) = function.decorator_list
    name, values = map(ast.literal_eval, decorator.args)
    return [(f"[{value}]", {name: value}) for value in values]


class Scenario(pytest.Item):
    def __init__(self, *, call, **rest):
        super().__init__(**rest)
        self.call = call

    def runtest(self):
        if _SESSION not in self.config.stash:
            self.config.stash[_SESSION] = Session()
        failure, output = self.config.stash[_SESSION].run(self.path, *self.call)
        self.add_report_section("call", "report view", output)
        if failure:
            pytest.fail(failure, pytrace=False)

    def reportinfo(self):
        return self.path, 0, self.name
