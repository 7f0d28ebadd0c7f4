"""The stiffness method step by step, in the solver's own numbers."""

from collections.abc import Iterator, Sequence

import numpy as np

from structural_workbench.report.blocks import (
    HALF_WIDTH,
    Block,
    Chapter,
    Figure,
    Heading,
    Paragraph,
)
from structural_workbench.report.chapters.editor import Editor
from structural_workbench.report.figures.plots import matrix_pattern
from structural_workbench.report.tables.nodes import node_names
from structural_workbench.report.tables.table import Column, Table, counts, texts
from structural_workbench.solver import ModelError, Working
from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.model import FREEDOMS, OUT_OF_PLANE
from structural_workbench.solver.working import ElementWorking

MOST_CODES, MOST_ELEMENTS = 72, 30


def working_chapter(editor: Editor) -> Iterator[Chapter]:
    blocks: list[Block] = []
    try:
        for block in _Steps(editor).blocks():
            blocks.append(block)
    except ModelError as error:
        blocks.append(Paragraph(f"The working ends here. {error}", is_warning=True))
    yield Chapter("The working", blocks)


class _Steps:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._model, self._units = editor, editor.model, editor.units
        self._name, case = next(iter(editor.subject.cases.items()), ("no load", None))
        self._working = Working(editor.model, case.name if case else None)
        self._codes = self._working.code_numbers
        self._force, self._length = (editor.units.factor(one) for one in ("force", "length"))
        # The size of a unit movement at each freedom: a length, an angle, or an angle per length.
        self._powers = 1 - editor.scene.pieces.freedom_powers

    def blocks(self) -> Iterator[Block]:
        working, units = self._working, self._units
        yield Paragraph(
            f"The first-order equations for {self._name}, with every tie taut and every support in "
            "contact. All numbers are in "
            f"{units.symbol('force')}, {units.symbol('length')} and rad."
        )
        elements = len(self._editor.scene.pieces) + len(self._model.plates)
        if self._codes.max(initial=0) <= MOST_CODES and elements <= MOST_ELEMENTS:
            yield from self._code_numbers()
            for member in working.members:
                yield from self._element(self._editor.member_text(member.index), member)
            for row, name in enumerate(self._model.plates.names):
                yield from self._element(f"plate element {name}", working.plate(row))
            yield from (*self._compatibility(), *self._system())
        else:
            yield Paragraph(
                f"Matrices are printed for up to {MOST_ELEMENTS} elements and {MOST_CODES} code "
                f"numbers. This model has {elements} and {self._codes.max()}; solver.Working gives "
                "them as arrays."
            )
        yield from self._band()

    def _matrix(
        self,
        title: str,
        values: Floats,
        rows: Sequence[object],
        columns: Sequence[object],
        remark: str = "",
        are_vectors: bool = False,
    ) -> Iterator[Table]:
        if values.size:
            largest = np.abs(values).max(axis=0 if are_vectors else None)
            cleaned = np.where(np.abs(values) > 1e-11 * largest, values, 0.0)
            pairs = zip(columns, cleaned.T, strict=True)
            shown = [Column(str(name), column, "input") for name, column in pairs]
            yield Table("matrix", title, [texts("", map(str, rows)), *shown], remark=remark)

    def _stiffness(self, values: Floats, rows: Ints, columns: Ints) -> Floats:
        """In the report's units. `rows` and `columns` are powers of length."""
        return values * self._force * self._length ** (1.0 - rows[:, None] - columns)

    def _forces(self, values: Floats, powers: Ints) -> Floats:
        return values * self._force * self._length ** (1.0 - powers)

    def _code_numbers(self) -> Iterator[Block]:
        rows, count = np.arange(len(self._model.nodes)), len(self._working.unknowns)
        codes = self._codes[: 6 * len(rows)].reshape(-1, 6)
        columns = [
            counts(name, one) for name, one in zip(FREEDOMS, codes.T, strict=True) if one.any()
        ]
        remark = (
            f"The {count} unknowns come first, and the supported freedoms after them. 0 is held by "
            "the plane of the analysis, or follows from others."
        )
        yield Table(
            "codes", "Code numbers", [node_names(self._model, rows), *columns], remark=remark
        )

    def _element(self, title: str, element: ElementWorking) -> Iterator[Block]:
        nodes = [self._model.nodes.names[node] for node in element.nodes]
        yield Heading(f"{title[0].upper()}{title[1:]}: nodes {', '.join(nodes)}")
        names = [f"{name} {node}" for node in nodes for name in FREEDOMS]
        names += [f"rx′ {node}" for node in nodes][: len(element.freedoms) - len(names)]
        # Only the freedoms in which it has stiffness or load, and that the plane leaves free.
        held = np.isin(element.freedoms % 6, OUT_OF_PLANE.get(self._model.plane or "", ()))
        turn = np.where(np.abs(element.transformation) > 1e-12, element.transformation, 0)
        stiff = np.diag(element.stiffness)
        acts = (stiff > 1e-14 * stiff.max()) | (element.fixed_end_forces != 0)
        own = np.flatnonzero(acts & turn[:, ~held].any(axis=1))
        shared = np.flatnonzero(turn[own].any(axis=0) & ~held)
        local, codes = [names[at] for at in own], self._codes[element.freedoms[shared]].tolist()
        near, far = (self._powers[element.freedoms[one]] for one in (own, shared))
        is_released = not np.array_equal(element.stiffness, element.condensed_stiffness)
        steps = [("Local stiffness k", element.stiffness)]
        steps += [("k after condensing the releases", element.condensed_stiffness)] * is_released
        for step, values in steps:
            values = self._stiffness(values[np.ix_(own, own)], near, near)
            yield from self._matrix(step, values, local, local)
        values = turn[np.ix_(own, shared)] * self._length ** (near[:, None] - 1.0 * far)
        yield from self._matrix("Transformation T, from the code numbers", values, local, codes)
        values = self._stiffness(element.global_stiffness[np.ix_(shared, shared)], far, far)
        yield from self._matrix("Global stiffness Tᵀ k T", values, codes, codes)
        if element.fixed_end_forces.any():
            before, after = element.fixed_end_forces, element.condensed_fixed_end_forces
            values = self._forces(np.array([before, after])[: 1 + is_released, own], near)
            steps_taken = ["ends held", "condensed"][: 1 + is_released]
            yield from self._matrix("Local fixed-end forces Q", values, steps_taken, local)
            values = self._forces(element.global_fixed_end_forces[None, shared], far)
            yield from self._matrix("Global fixed-end forces Tᵀ Q", values, ["global"], codes)

    def _compatibility(self) -> Iterator[Block]:
        working, found = self._working, self._working.compatibility
        if not found.matrix.size:
            return
        yield Heading("Compatibility")
        tags = [self._editor.subject.member_tag(working.members[at].index) for at in found.element]
        names = [f"({tag}) {name}" for tag, name in zip(tags, found.names, strict=True)]
        powers = np.array([name == "stretch" for name in found.names]) * 1.0
        powers -= [name.endswith(" twist") for name in found.names]
        values = found.matrix * self._length ** (powers[:, None] - self._powers[working.unknowns])
        remark = (
            "The members' deformations per unknown. With φ the slope of an end from the chord, "
            "towards local y or z, even bending is (φ₂ − φ₁)/2 and odd bending (φ₁ + φ₂)/2."
        )
        codes = range(1, len(working.unknowns) + 1)
        yield from self._matrix("Compatibility matrix A", values, names, codes, remark)

    def _system(self) -> Iterator[Block]:
        working, count = self._working, len(self._working.unknowns)
        free, held = self._powers[working.unknowns], self._powers[working.supported]
        first, second = range(1, count + 1), range(count + 1, count + len(held) + 1)
        yield Heading("The assembled and partitioned system")
        yield Paragraph(
            "Adding the global stiffnesses, and any springs, by their code numbers gives K in four "
            "parts: f for free and s for supported, with Ksf the transpose of Kfs. P is the nodal "
            "loads less the fixed-end forces. Kff uf = Pf − Kfs us gives the displacements, and "
            "R = Ksf uf + Kss us − Ps the reactions."
        )
        yield from self._matrix(
            "Kff", self._stiffness(working.free_stiffness, free, free), first, first
        )
        values = self._stiffness(working.coupling_stiffness, free, held)
        yield from self._matrix("Kfs", values, first, second)
        values = self._stiffness(working.supported_stiffness, held, held)
        yield from self._matrix("Kss", values, second, second)
        loads, moved = self._forces(working.free_loads, free), working.displacements
        values = np.column_stack([loads, moved * self._length ** (1.0 * free)])
        yield from self._matrix(
            "Loads and displacements", values, first, ["Pf", "uf"], are_vectors=True
        )
        loads, forces = (
            self._forces(v, held) for v in (working.supported_loads, working.reactions)
        )
        values = np.column_stack(
            [loads, working.settlements * self._length ** (1.0 * held), forces]
        )
        yield from self._matrix("Reactions", values, second, ["Ps", "us", "R"], are_vectors=True)
        # What is left of a determinate structure's stiffness here is rounding.
        condensed = working.condensed_stiffness.copy()
        condensed[
            np.abs(condensed) < 1e-10 * np.abs(working.supported_stiffness).max(initial=0)
        ] = 0
        title = "The stiffness condensed to the supports, Kss − Ksf Kff⁻¹ Kfs"
        yield from self._matrix(title, self._stiffness(condensed, held, held), second, second)

    def _band(self) -> Iterator[Block]:
        count, (rows, columns) = len(self._working.unknowns), self._working.pattern
        if not count:
            return
        yield Heading("The band")
        for title, place in (
            ("as numbered", np.arange(count)),
            ("in the order of elimination", np.argsort(self._working.order)),
        ):
            width = int(np.abs(place[rows] - place[columns]).max()) + 1
            canvas = matrix_pattern(HALF_WIDTH, place[rows], place[columns], count)
            yield Figure(canvas, f"Kff {title}: {count} unknowns, half-bandwidth {width}.")
