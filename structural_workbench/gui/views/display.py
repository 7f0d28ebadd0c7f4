"""What one analysis shows: its model, a choice of its results, or its mechanism."""

from dataclasses import replace
from typing import Any

import numpy as np

from structural_workbench import api
from structural_workbench.document import freshness, tree
from structural_workbench.gui.views import fem_objects, preview, switches
from structural_workbench.gui.views.attention import mechanism_picture
from structural_workbench.gui.views.choice import (
    DEFORMED,
    Choice,
    Source,
    Subject,
    sources_of,
    subject_of,
)
from structural_workbench.gui.views.model.overview import draw_symbols, model_picture
from structural_workbench.gui.views.offers import (
    GLOBAL_MOVEMENTS,
    Offer,
    first_quantity,
    offers_for,
)
from structural_workbench.gui.views.picture import Picture
from structural_workbench.gui.views.portions import Portion, portions_of
from structural_workbench.gui.views.preview import Preview
from structural_workbench.gui.views.scene.veil import covering_objects
from structural_workbench.gui.views.solved.overview import results_picture
from structural_workbench.gui.views.solved.setting import Setting
from structural_workbench.gui.views.visibility import edits_geometry, hidden_in, is_being_redrawn
from structural_workbench.gui.views.wording import shown_units
from structural_workbench.solver import MechanismError, ModelError

OUT_OF_DATE = "Out of date: the model has changed. Solve again."


class Display:
    """It holds the analysis by name, since undo and redo may replace the object."""

    def __init__(self, analysis: Any) -> None:
        self.document, self.name = analysis.Document, analysis.Name
        self.results: api.AnalysisResults | None = None
        self.choice: Choice | None = None
        self.wants_results = True
        self.is_out_of_date = False
        self.load_case_name = ""
        self.mechanism: MechanismError | None = None
        self._digest = self._stamp = self._shown_case = self._fault = ""
        self._subjects: dict[Source, Subject] = {}
        self.hidden: frozenset[str] = frozenset()
        # Showing a group shows all that is in it, which is never meant for the FEM objects.
        self.was_revealed = False
        self._parts: dict[str, Portion] = {}
        self._offers: dict[tuple[Source, bool], dict[str, Offer]] = {}
        self._known: dict[Source, str] = {}
        self._preview: tuple[Any, Preview | None] = (None, None)

    @property
    def analysis(self) -> Any:
        return self.document.getObject(self.name)

    @property
    def shows_results(self) -> bool:
        stored = freshness.results_object(self.analysis)
        is_wanted = self.choice and self.wants_results and stored and stored.Name not in self.hidden
        return bool(is_wanted) and not fem_objects.are_shown(stored)

    @property
    def has_cuts(self) -> bool:
        return bool(tree.contents(self.analysis, "SectionCut"))

    @property
    def load_case(self) -> Any:
        """The one last chosen, or else the first."""
        cases = tree.contents(self.analysis, "LoadCase")
        chosen = [case for case in cases if case.Name == self.load_case_name]
        return next(iter(chosen or cases), None)

    def read_document(self) -> bool:
        """Catch up with edits, solves, undo and redo. True if model or results have changed."""
        analysis, stored = self.analysis, freshness.results_object(self.analysis)
        digest, stamp = freshness.input_digest(analysis), getattr(stored, "Stamp", "")
        if has_changed := (digest, stamp) != (self._digest, self._stamp):
            self.mechanism = None
        if not edits_geometry(self.document):
            self.hidden = hidden_in(analysis)
        if self.was_revealed:
            self.was_revealed = False
            fem_objects.hide(stored)
        self._fault, self._digest, self._parts = "", digest, {}
        try:
            self.results = api.results(analysis, warn=False) if stamp else None
        except ModelError as error:
            self.results, self._fault = None, str(error)
        known = sources_of(self.results) if self.results is not None else {}
        if stamp != self._stamp or known != self._known:
            self._subjects, self._offers, self._known = {}, {}, known
        self.is_out_of_date = self.results is not None and (
            self.results.solution.digest != digest or is_being_redrawn(analysis)
        )
        if stamp != self._stamp:
            self.wants_results = True
            fem_objects.reset_mesh(stored)
        if known:
            self._choose_among(known, stored.ShownCase)
        else:
            self.choice = None
        self._stamp = stamp
        return has_changed

    def _choose_among(self, known: dict[Source, str], shown_case: str) -> None:
        """Keep the user's choice, unless it is gone or a script has asked for another case."""
        named = [one for one in known if one.name == shown_case and not one.number]
        modes = [one for one in known if one.number and one.name in ("", shown_case)]
        if self.choice is None or self.choice.source not in known:
            source = next(iter(modes or named or known))
            self.choice = replace(self.choice or Choice(source, ""), source=source)
        elif shown_case != self._shown_case and named and self.choice.source.name != shown_case:
            self.choice = replace(self.choice, source=named[0])
        self._shown_case = shown_case
        self.choose(part=self.choice.part if self.choice.part in self.parts() else "")

    def choose(self, **changes: Any) -> None:
        """Change the choice. A quantity that the source does not have gives way to one it has."""
        assert self.choice is not None and self.results is not None
        choice = replace(self.choice, **changes)
        self.choice = choice if choice.source.kind == "history" else replace(choice, step=None)
        if changes.get("animated") and choice.source.kind == "history":
            self.choice = replace(self.choice, step=choice.step or 0)
        elif changes.get("animated") and choice.quantity not in GLOBAL_MOVEMENTS:
            self.choice = replace(self.choice, quantity=DEFORMED)
        elif choice.step is None and choice.quantity not in (DEFORMED, *GLOBAL_MOVEMENTS):
            self.choice = replace(self.choice, animated=False)
        if self.choice.quantity not in self.offers():
            quantity = first_quantity(self.subject(), self.results.model)
            self.choice = replace(self.choice, quantity=quantity)

    def subject(self, over_time: bool = False) -> Subject:
        """What the choice is about; with `over_time`, a history as a whole and not its one step."""
        assert self.choice is not None and self.results is not None
        source, step = self.choice.source, self.choice.step
        if step is not None and not over_time:
            return subject_of(self.results, source, step)
        return self._whole(source)

    def _whole(self, source: Source) -> Subject:
        assert self.results is not None
        if source not in self._subjects:
            self._subjects[source] = subject_of(self.results, source)
        return self._subjects[source]

    def offers(self, source: Source | None = None) -> dict[str, Offer]:
        """The quantities of the choice, or of another source."""
        assert self.choice is not None and self.results is not None
        is_own = source in (None, self.choice.source)
        key = (source or self.choice.source, is_own and self.choice.step is not None)
        if key not in self._offers:
            subject = self.subject() if is_own else self._whole(key[0])
            self._offers[key] = offers_for(subject, self.results.model)
        return self._offers[key]

    def parts(self) -> dict[str, Portion]:
        assert self.results is not None
        self._parts = self._parts or portions_of(self.results, shown_units())
        return self._parts

    def setting(self) -> Setting:
        assert self.choice is not None and self.results is not None
        yardstick = None if self.choice.step is None else self.subject(over_time=True)
        manner = switches.switched_on(), shown_units(), self.parts()[self.choice.part]
        return Setting(self.results, self.subject(), self.choice, *manner, self.hidden, yardstick)

    def picture(self) -> Picture:
        if self.name in self.hidden:
            return Picture()
        if self.mechanism is not None:
            picture = mechanism_picture(self.mechanism)
            if found := self._model():
                draw_symbols(picture, found.structure, frozenset({"Supports"}))
            return picture
        if fem_objects.are_shown(freshness.results_object(self.analysis)):
            return Picture(alerts=[OUT_OF_DATE] * self.is_out_of_date)
        if not self.shows_results:
            return self._model_picture()
        picture = results_picture(self.setting())
        picture.alerts += [OUT_OF_DATE] * self.is_out_of_date
        return picture

    def covered_objects(self) -> list[Any]:
        """The user's shapes that would hide the picture, where that shows them as they are now."""
        if self.name in self.hidden:
            return []
        in_fem = fem_objects.are_shown(freshness.results_object(self.analysis))
        if self.shows_results or in_fem:
            return [] if self.is_out_of_date else covering_objects(self.analysis, for_results=True)
        found = self._model()
        return (
            covering_objects(self.analysis, for_results=False) if found and found.is_whole else []
        )

    def _model(self) -> Preview | None:
        hidden = preview.left_out(self.analysis, self.hidden)
        if self.results is not None and not self.is_out_of_date and not hidden:
            return Preview(self.results.raw.structure, self.results.index, True)
        true_mesh = switches.is_on("Mesh") or switches.is_on("NodeNumbers")
        if self._preview[0] != (key := (self._digest, hidden, true_mesh)):
            self._preview = key, preview.make_preview(self.analysis, hidden, true_mesh)
        return self._preview[1]

    def _model_picture(self) -> Picture:
        found, case = self._model(), self.load_case
        if found is None:
            return Picture(alerts=[self._fault] if self._fault else [])
        owners = found.index.objects["load case"]
        names = found.structure.model.loads.cases
        factors = np.array([bool(case) and owners[name] == case.Name for name in names], float)
        picture = model_picture(found.structure, factors, switches.switched_on(), shown_units())
        if case is not None and switches.is_on("Loads"):
            picture.caption.insert(0, f"Load case {tree.name_of(case)}")
        picture.caption += ["Not drawn: what is incomplete or faulty"] * (not found.is_whole)
        picture.alerts += [self._fault] * bool(self._fault)
        return picture
