"""Warnings where a spectrum or a time history rests on too little."""

from collections.abc import Iterator

import numpy as np

from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.arrays import Bools, Floats
from structural_workbench.solver.dynamics.results.state import ModalState
from structural_workbench.solver.dynamics.settings import Spectrum
from structural_workbench.solver.dynamics.vibration import SAME_EIGENVALUE
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.model import CABLE

_ENOUGH_MASS = 0.9
_TAKES_PART = 0.01
_CLOSE_PERIODS = 0.9


def about(kind: str, name: str, cause: str) -> Finding:
    return Finding(f"{kind} {name}: {cause}", kind, name)


def linearity_warnings(run: Run) -> Iterator[Finding]:
    dynamics = run.model.settings.dynamics
    one_way = len(run.gaps) or (run.model.members.kind == CABLE).any()
    if one_way and (dynamics.spectra or dynamics.histories):
        yield Finding(
            "analysis: spectra and time histories are linear about the state. Ties, struts, cables "
            "and lifting supports that act in it act both ways, and the others not at all: of two "
            "crossed ties, one shows the force that each takes in turn. Check that the dynamic "
            "forces do not undo the static ones."
        )


def mass_causes(modal: ModalState, shaken: Bools) -> Iterator[str]:
    shares = modal.mass_shares.sum(axis=0)
    for axis in np.flatnonzero(shaken & (shares < _ENOUGH_MASS)):
        if modal.moving_mass[axis]:
            yield (
                f"only {np.floor(1000 * shares[axis]) / 10:g} % of the mass takes part along "
                f"{'XYZ'[axis]}, which is less than 90 %. Ask for more modes."
            )
        else:
            yield f"no mass can move along {'XYZ'[axis]}, so that direction does nothing."


def spectrum_warnings(spectrum: Spectrum, modal: ModalState) -> Iterator[Finding]:
    shaken = np.array(spectrum.directions) > 0
    causes = list(mass_causes(modal, shaken))
    periods: Floats = 2 * np.pi / np.sqrt(modal.eigenvalues)
    shortest, longest = spectrum.periods
    shares = modal.mass_shares[:, shaken]
    outside = ((periods < shortest) | (periods > longest)) & (shares > 1e-4).any(axis=1)
    if outside.any():
        mode = np.argmax(outside)
        causes.append(
            f"mode {mode + 1} has a period of {periods[mode]:.3g} s, but the curve is defined from "
            f"{shortest:g} to {longest:g} s only, and was extended. Give a table that covers it."
        )
    if spectrum.mode_rule == "srss":
        counted = np.flatnonzero((shares > _TAKES_PART).any(axis=1))
        ratios = periods[counted] / periods[counted, None]
        together = (shares[counted] > _TAKES_PART) @ (shares[counted] > _TAKES_PART).T
        close = np.argwhere(together & (ratios > _CLOSE_PERIODS) & (ratios < 1 - SAME_EIGENVALUE))
        if len(close):
            one, other = counted[close[0]] + 1
            causes.append(
                f"modes {one} and {other} have periods within 10 % of each other, for which SRSS "
                "does not hold. Combine the modes by CQC."
            )
    return (about("spectrum", spectrum.name, cause) for cause in causes)
