"""An analysis as the subject of a report: its results, with today's names, notes and cuts."""

from typing import Any

from structural_workbench.document import locating, notes, storing, tree
from structural_workbench.document.running import Solution
from structural_workbench.report.options import Options
from structural_workbench.report.subject import Subject

# The report's word for each kind of name, and the index's.
_KINDS = {"material": "material", "section": "section", "case": "load case"}
_KINDS |= {"spectrum": "spectrum", "history": "time history"}


def subject_of(analysis: Any, options: Options) -> Subject:
    """From the stored results, be they out of date or not."""
    solution = storing.load(analysis)
    renamed = {kind: _renamed(analysis, solution, indexed) for kind, indexed in _KINDS.items()}
    renamed["case"] |= _renamed(analysis, solution, "combination")
    cuts = tree.contents(analysis, "SectionCut")
    return Subject(
        solution.results,
        options,
        analysis.Project,
        tree.name_of(analysis),
        analysis.Author,
        renamed,
        [warning.message for warning in solution.warnings],
        {cut.Label: locating.cut_points(cut) for cut in cuts},
        [notes.pinned_note(note, solution) for note in tree.contents(analysis, "Note")],
        {
            support.Label: locating.support_nodes(solution, support)
            for support in tree.contents(analysis, "Support")
            if solution.index.held.get(support.Name)
        },
    )


def _renamed(analysis: Any, solution: Solution, kind: str) -> dict[str, str]:
    solved = solution.index.objects.get(kind, {})
    owners = {name: analysis.Document.getObject(owner) for name, owner in solved.items()}
    today = {name: tree.name_of(owner) for name, owner in owners.items() if tree.type_of(owner)}
    if len(set(today.values())) < len(today):  # only their labels tell them apart
        return {name: owners[name].Label for name in today}
    return today
