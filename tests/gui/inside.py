"""Runs inside FreeCAD: carries out the scenarios that session.py asks for."""

import ast
import faulthandler
import json
import os
import sys
import traceback
from functools import cache
from pathlib import Path

from PySide import QtCore

REQUESTS, REPLIES, FOLDER, OUTER_PATH = json.loads(os.environ["STRUCTURAL_SESSION"])
AT_START = frozenset(sys.modules)


@cache
def load(path):
    from _pytest.assertion.rewrite import rewrite_asserts

    source = Path(path).read_bytes()
    tree = ast.parse(source, path)
    rewrite_asserts(tree, source, path)
    names = {"__file__": path, "__name__": Path(path).stem}
    exec(compile(tree, path, "exec"), names)
    return names


def run(path, function, arguments):
    from driver import Driver

    gui, failure = Driver(AT_START), ""
    # A message box would wait for ever.
    watchman = QtCore.QTimer()
    watchman.timeout.connect(gui.refuse_message_boxes)
    watchman.start(1000)
    faulthandler.dump_traceback_later(580, file=sys.__stderr__)
    try:
        try:
            gui.begin()
            load(path)[function](gui, **arguments)
            gui.settle()
        except BaseException:
            gui.screenshot(f"failed {function}")
            raise
        finally:
            gui.end()
    except BaseException:
        failure = traceback.format_exc()
    watchman.stop()
    if errors := gui.take_errors():
        failure += f"Errors in the report view:\n{errors}"
    return failure, gui.output


def serve():
    faulthandler.enable(sys.__stderr__)
    sys.path += [FOLDER, *(folder for folder in OUTER_PATH if "-packages" in folder)]
    for descriptor in (REQUESTS, REPLIES):
        os.set_inheritable(descriptor, False)
    try:
        with os.fdopen(REQUESTS) as requests, os.fdopen(REPLIES, "w") as replies:
            for line in requests:
                print(json.dumps(run(*json.loads(line))), file=replies, flush=True)
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
    os._exit(0)


QtCore.QTimer.singleShot(0, serve)
