"""The model's plates, handed to the element kernels in batches."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.elements.plates import ELEMENTS, Element, Facets
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.model import Model
from structural_workbench.solver.plates.geometry import plate_geometry
from structural_workbench.solver.plates.locator import Locator
from structural_workbench.solver.plates.repeats import first_equal
from structural_workbench.solver.plates.sides import Sides

_BATCH = 1024  # small enough for a kernel's arrays to stay in the processor's cache
_SHEAR_FACTOR = 5 / 6


@dataclass(frozen=True, eq=False)
class Batch:
    element: Element
    plates: Ints
    nodes: Ints  # n × c
    facets: Facets

    @property
    def freedoms(self) -> Ints:
        return (6 * self.nodes[..., None] + np.arange(6)).reshape(len(self.nodes), -1)

    def gather(self, displacements: Floats) -> Floats:
        return displacements[self.nodes].reshape(len(self.nodes), -1)


class Mesh:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.geometry = plate_geometry(model)

    def __len__(self) -> int:
        return len(self.geometry)

    @cached_property
    def sides(self) -> Sides:
        return Sides(self.model, self.geometry)

    @cached_property
    def locator(self) -> Locator:
        return Locator(self.geometry, self.model.plates.thickness, self.sides.kinks.reshape(-1, 4))

    @cached_property
    def rigidities(self) -> Floats:
        """plates × 3: in membrane action, bending and shear."""
        plates, materials = self.model.plates, self.model.materials
        stiff = (materials.elastic_modulus / (1 - materials.poisson_ratio**2))[plates.material]
        shear = _SHEAR_FACTOR * materials.shear_modulus[plates.material]
        per_thickness = np.column_stack([stiff, stiff * plates.thickness**2 / 12, shear])
        return per_thickness * plates.thickness[:, None] * plates.modifiers

    @cached_property
    def originals(self) -> Ints:
        """For each plate, the first that is equal to it."""
        return first_equal(self.model, self.geometry, self.sides, self.rigidities)

    @cached_property
    def mass_per_area(self) -> Floats:
        plates = self.model.plates
        return self.model.materials.density[plates.material] * plates.thickness

    @cached_property
    def corner_areas(self) -> Floats:
        """plates × 4: the share of the area that each corner stands for."""
        areas = np.zeros((len(self), 4))
        for batch in self.batches():
            shape = batch.element.shape
            shares = batch.facets.weights @ shape.linear(shape.points)
            areas[batch.plates, : shares.shape[1]] = shares
        return areas

    def in_group(self, group: str | None) -> Bools:
        """Which plates belong to a slab or wall; all of them for None."""
        plates = self.model.plates
        if group is None:
            return np.ones(len(self), dtype=bool)
        if group not in plates.group_names:
            known = ", ".join(plates.group_names) or "none"
            raise ModelError(f"No plate belongs to the group {group!r}. The groups are: {known}.")
        return plates.group == plates.group_names.index(group)

    def corner_weights(self, plates: Ints, places: Floats) -> Floats:
        """n × 4: the share of each corner in a value at these places, in the plates' axes."""
        weights = np.zeros((len(plates), 4))
        for element, rows in self.by_element(plates):
            shape, count = element.shape, len(element.shape.corners)
            at = shape.natural(self.geometry.corners[plates[rows], :count], places[rows])
            weights[rows, :count] = shape.linear(at)
        return weights

    def thermal_strains(self, factors: Floats) -> Floats:
        """plates × 2: the free strain and curvature under these factors on the load cases."""
        heat, strains = self.model.loads.plate_temperatures, np.zeros((len(self), 2))
        expansion = self.model.materials.thermal_expansion[self.model.plates.material[heat.plate]]
        scale = np.asarray(factors)[heat.case] * expansion
        np.add.at(strains, heat.plate, scale[:, None] * heat.values * [1, -1])
        return strains

    def by_element(self, plates: Ints) -> Iterator[tuple[Element, Ints]]:
        """Each kind of element, with the places in `plates` at which it occurs."""
        kinds, counts = self.model.plates.kind[plates], 4 - self.geometry.triangular[plates]
        for (kind, count), element in ELEMENTS.items():
            places = np.flatnonzero((kinds == kind) & (counts == count))
            if len(places):
                yield element, places

    def batches(
        self, plates: Ints | None = None, rigidities: Floats | None = None
    ) -> Iterator[Batch]:
        plates = np.arange(len(self)) if plates is None else plates
        rigidities = self.rigidities if rigidities is None else rigidities
        for element, places in self.by_element(plates):
            for start in range(0, len(places), _BATCH):
                yield self._batch(element, plates[places[start : start + _BATCH]], rigidities)

    def _batch(self, element: Element, plates: Ints, rigidities: Floats) -> Batch:
        geometry, count = self.geometry, len(element.shape.corners)
        facets = Facets(
            shape=element.shape,
            axes=geometry.axes[plates],
            corners=geometry.corners[plates, :count],
            warp=geometry.warp[plates, :count],
            side_normals=self.sides.normals[plates, :count],
            bowing=self.sides.bowing[plates, :count],
            drilling=self.sides.drilling[plates],
            poisson_ratio=self.model.materials.poisson_ratio[self.model.plates.material[plates]],
            membrane_rigidity=rigidities[plates, 0],
            bending_rigidity=rigidities[plates, 1],
            shear_rigidity=rigidities[plates, 2],
        )
        return Batch(element, plates, geometry.nodes[plates, :count], facets)
