"""Plate results in coloured bands, with their peaks and principal directions."""

from typing import Any

import numpy as np

from structural_workbench.gui.views.arrows import circle
from structural_workbench.gui.views.model import parts
from structural_workbench.gui.views.offers import BED_PRESSURE
from structural_workbench.gui.views.picture import Labels, Picture, Spots, thinned
from structural_workbench.gui.views.solved.bands import banded
from structural_workbench.gui.views.solved.setting import Setting
from structural_workbench.gui.views.wording import range_text, result_texts
from structural_workbench.report.quantities import PLATE_RESULTS, Described
from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.plates import PLATE_QUANTITIES

_BED = Described("p", "Bed pressure", "pressure")
_LOCAL_PEAKS = 40
# By family: the angle to the first principal direction, and the principal values.
_PRINCIPAL = {
    "Moments": ("m_angle", "m1", "m2"),
    "Design moments": ("m_angle", "m1", "m2"),
    "Transverse shear": ("v_angle", "v_max"),
    "Membrane forces": ("n_angle", "n1", "n2"),
    "Stresses": ("sigma_angle", "sigma_1", "sigma_2"),
    "Strains": ("epsilon_angle", "epsilon_1", "epsilon_2"),
}


def _corner_values(subject: Any, quantity: str, averaged: bool) -> list[Floats]:
    """plates × 4, once for a shape and twice for bounds."""

    def of(shape: Any) -> Floats:
        if quantity == BED_PRESSURE:
            return shape.plates.bed_pressures()
        return shape.plates.corners(averaged)[quantity]

    if subject.shape is not None:
        return [of(subject.shape)]
    is_dynamic = quantity != BED_PRESSURE and not subject.cases
    bounds = subject.bounds.plates(quantity, averaged) if is_dynamic else subject.bounds.of(of)
    return [bounds.minimum, bounds.maximum]


def chosen_side(setting: Setting, sides: list[Floats]) -> Floats:
    """The one array of a shape; of bounds, the side that the user has chosen."""
    least, most = sides[0], sides[-1]
    farther = np.where(most >= -least, most, least)
    return {"min": least, "max": most}.get(setting.choice.side, farther)


def draw_contours(picture: Picture, setting: Setting) -> None:
    choice, subject = setting.choice, setting.subject
    described = PLATE_RESULTS.get(choice.quantity, _BED)
    picture.caption.append(f"{described.description}, {described.symbol}")
    values = chosen_side(setting, _corner_values(subject, choice.quantity, choice.averaged))
    shown = setting.plates & ~np.isnan(values).any(axis=1)
    if choice.quantity == BED_PRESSURE:
        shown &= setting.model.plates.bed.any(axis=1)
    parts.draw_plates(picture, setting.structure, filled=False, mesh=False)
    if not shown.any():
        return
    cells = parts.plate_cells(setting.structure)[shown]
    corners, values = setting.model.nodes.positions[cells], values[shown]
    singular = _singular_nodes(setting, cells)
    is_regular = ~np.isin(cells, list(singular))
    regular = values[is_regular] if is_regular.any() else values
    if setting.yardstick is not None:
        regular = np.array(_corner_values(setting.yardstick, choice.quantity, choice.averaged))
        regular = regular[:, shown]
    paint(picture, setting, Spots(corners), values, regular, described, shown)
    picture.caption.append(
        range_text(setting.units, values.min(), values.max(), described.dimension)
    )
    if "Values" in setting.switches and described.dimension != "angle":
        label_peaks(picture, setting, corners, cells, values, described.dimension, singular)
    if choice.directions and subject.shape is not None and choice.quantity in PLATE_QUANTITIES:
        _draw_directions(picture, setting, shown)


def paint(
    picture: Picture,
    setting: Setting,
    corners: Spots,
    values: Floats,
    regular: Floats,
    described: Described,
    shown: Bools,
) -> None:
    """Four triangles about each element's middle, so that no diagonal shows in the bands."""

    def with_middle(array: Floats) -> Floats:
        weights = np.where(setting.model.plates.nodes[shown] < 0, 0.0, 1.0)
        weights /= weights.sum(axis=1, keepdims=True)
        return np.concatenate([array, np.einsum("nc,nc...->n...", weights, array)[:, None]], axis=1)

    levels, picture.legend = banded(
        with_middle(values), regular, described.symbol, described.dimension, setting.units
    )
    shift = None if corners.shift is None else with_middle(corners.shift)
    fan = np.array([[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]])
    cells = (5 * np.arange(len(values))[:, None, None] + fan).reshape(-1, 3)
    picture.faces(Spots(with_middle(corners.at), shift=shift), "plate", cells=cells, levels=levels)
    picture.surfaces = corners.at if corners.shift is None else corners.at + corners.shift
    picture.surface_plates = np.flatnonzero(shown)
    if "Mesh" in setting.switches:
        sides = 4 * np.arange(len(values))[:, None] + [0, 1, 2, 3, 0]
        picture.lines(corners, "mesh", 1.0, cells=sides, opacity=0.22)


def _singular_nodes(setting: Setting, cells: Ints) -> dict[int, str]:
    subject, quantity = setting.subject, setting.choice.quantity
    found: dict[int, str] = {}
    if quantity in PLATE_QUANTITIES:
        for shape in [subject.shape] if subject.shape is not None else subject.cases.values():
            found |= shape.plates.singular_nodes(quantity)
    shown = set(np.intersect1d(cells, list(found)).tolist())
    return {node: cause for node, cause in found.items() if node in shown}


def label_peaks(
    picture: Picture,
    setting: Setting,
    corners: Floats,
    cells: Ints,
    values: Floats,
    dimension: str,
    singular: dict[int, str],
) -> None:
    """The least and greatest value always, and local peaks where they are in sight."""
    units, places, flat = setting.units, corners.reshape(-1, 3), values.ravel()
    scale, node = np.abs(flat).max(), cells.ravel()

    def cause(row: int) -> str:
        around = [node[row], *cells[(cells == node[row]).any(axis=1)].ravel().tolist()]
        is_large = abs(flat[row]) > 0.1 * scale
        return next((singular[near] for near in around if near in singular and is_large), "")

    ends = {int(flat.argmin()): "min", int(flat.argmax()): "max"}
    ends = {row: word for row, word in ends.items() if abs(flat[row]) > 1e-4 * scale}
    texts = [
        f"{word} {units.number(flat[row], dimension, scale)}" + " *" * bool(cause(row))
        for row, word in ends.items()
    ]
    at = places[list(ends)]
    picture.faces(Spots(at[:, None], flat=circle(3.5)[:-1]), "text", on_top=True)
    picture.label(Labels(Spots(at), texts.__getitem__, "text", 3.0, boxed=True, if_hidden="mark"))
    rows = _local_peaks(cells, values)
    rows = rows[~np.isin(node[rows], node[list(ends)])]
    number = result_texts(units, flat[rows], dimension, scale)

    def text(index: int) -> str:
        return number(index) + " *" * bool(cause(rows[index]))

    weights = np.abs(flat[rows]) / scale
    spots = Spots(places[rows])
    picture.label(Labels(spots, text, "text", weights, centred=True, if_hidden="drop"))
    if causes := list(dict.fromkeys(filter(None, map(cause, (*ends, *rows))))):
        picture.caption.append("* Singular: grows as the mesh is refined")
        picture.caption += [f"   at: {one}" for one in causes[:3]]


def _local_peaks(cells: Ints, values: Floats) -> Ints:
    """Corners that no corner of an element at their node exceeds, the largest first."""
    found, node = [], cells.ravel()
    for signed in values, -values:
        around = np.full(cells.max() + 1, -np.inf)
        np.maximum.at(around, node, np.repeat(signed.max(axis=1), 4))
        flat = signed.ravel()
        rows = np.flatnonzero((flat >= around[node]) & (flat > 0.25 * max(flat.max(), 0)))
        rows = rows[flat[rows] > 0.05 * np.abs(flat).max()]
        rows = rows[np.unique(node[rows], return_index=True)[1]]
        is_plateau = len(rows) > 10 * _LOCAL_PEAKS or np.ptp(flat) < 1e-4 * np.abs(flat).max()
        found.append(rows[np.argsort(-flat[rows])[: 0 if is_plateau else _LOCAL_PEAKS]])
    return np.concatenate(found)


def _draw_directions(picture: Picture, setting: Setting, shown: Bools) -> None:
    quantity = setting.choice.quantity
    family = PLATE_QUANTITIES[quantity].family
    face = "_bottom" if quantity.endswith("_bottom") else "_top"
    angle, *names = (name + face * (family[:3] == "Str") for name in _PRINCIPAL[family])
    centres, areas = (
        setting.subject.shape.plates.centres,
        setting.structure.plates.mesh.geometry.areas,
    )
    spacing = max(float(np.sqrt(np.median(areas[shown]))), setting.structure.extent / 50)
    rows = np.flatnonzero(shown)
    if spacing > 1.3 * np.sqrt(np.median(areas[shown])):
        rows = rows[thinned(centres.positions[rows], spacing)]
    axes = centres.turned(centres[angle]).axes[rows]
    values = np.array([centres[name][rows] for name in names]).T
    usual = np.quantile(np.abs(values).max(axis=1), 0.85) or 1.0
    half = 0.48 * spacing * np.sqrt(np.abs(values) / usual).clip(0, 1)
    reach = half[..., None, None] * axes[:, : len(names), None] * np.array([[-1], [1]])
    strokes = centres.positions[rows, None, None] + reach
    picture.lines(strokes[values > 0], "mesh", 1.8)
    picture.lines(strokes[values < 0], "chalk", 1.8)
    legend = "; black is positive, white negative" * (len(names) > 1)
    picture.caption.append(f"Directions of {' and '.join(names)}{legend}")
