"""Saves the files that every later release must open, in tests/formats/fixtures.

Run it once for a new format under each FreeCAD. See docs/files.md.
"""

import argparse
import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from structural_workbench import api, solver
from structural_workbench.host import load_freecad
from structural_workbench.solver.reading.format import FORMAT_VERSION
from tests.formats import closed_forms, specimens
from tests.formats.inventory import FIXTURES, inventory, public_names
from tests.formats.processes import run_in_freecad


def save(document_file: Path, with_shared: bool) -> None:
    """All hosts share the model files, their results, and the lists of names and objects."""
    folder, document = document_file.parent, load_freecad().newDocument("Fixture")
    folder.mkdir(parents=True, exist_ok=True)
    for analysis in specimens.build(document):
        closed_forms.checked(analysis.Label, api.solve(analysis))
        if with_shared:
            model = api.export_model(analysis, folder / f"{analysis.Label.replace(' ', '-')}.json")
            solver.save_results(solver.solve(solver.read_model(model)), model.with_suffix(".npz"))
    if with_shared:
        (folder / "names.txt").write_text("\n".join(public_names()) + "\n", "utf-8")
        rows = (f'"{name}": {json.dumps(entry)}' for name, entry in inventory(document).items())
        (folder / "objects.json").write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")
    document.recompute()
    document_file.unlink(missing_ok=True)  # or FreeCAD would keep a backup
    document.saveAs(str(document_file))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=FIXTURES / f"format-{FORMAT_VERSION}")
    parser.add_argument("--gui", action="store_true", help="save from FreeCAD's GUI, under Xvfb")
    parser.add_argument(
        "--overwrite", action="store_true", help="only for a format that was never released"
    )
    options = parser.parse_args()
    host = ".".join(load_freecad().Version()[:2]) + "-gui" * options.gui
    file = options.folder.absolute() / f"saved-by-{host}.FCStd"
    if file.exists() and not options.overwrite:
        sys.exit(f"{file} is frozen. If its format was never released, give --overwrite.")
    with_shared = options.overwrite or not (options.folder / "names.txt").exists()
    # A new profile has no author's name or other preference to put into the document.
    script = "import pathlib, runpy; runpy.run_path(script)['save'](pathlib.Path(file), shared)"
    names = {"script": str(Path(__file__).resolve()), "file": str(file), "shared": with_shared}
    done = run_in_freecad(script, options.gui, **names)
    sys.exit(done.stdout[-4000:] if done.returncode else 0)


if __name__ == "__main__":
    main()
