"""Pictures that point something out: a place, a member, or a mechanism."""

import numpy as np

from structural_workbench.gui.views.arrows import circle
from structural_workbench.gui.views.picture import Picture, Spots
from structural_workbench.solver import MechanismError
from structural_workbench.solver.arrays import Floats


def highlight_picture(points: Floats, lines: Floats) -> Picture:
    """Rings round points (n × 3), and bold lines (n × 2 × 3)."""
    picture = Picture()
    picture.lines(lines, "highlight", 5.0, on_top=True, opacity=0.85)
    picture.lines(Spots(points[:, None], flat=circle(11, 24)), "highlight", 3.0, on_top=True)
    picture.faces(Spots(points[:, None], flat=circle(3)[:-1]), "highlight", on_top=True)
    return picture


def mechanism_picture(error: MechanismError) -> Picture:
    positions, edges = np.asarray(error.positions), np.asarray(error.edges).reshape(-1, 2)
    size = float(np.linalg.norm(np.ptp(positions, axis=0))) or 1.0
    moved, turned = (np.linalg.norm(part, axis=1) for part in np.hsplit(error.shape, 2))
    picture = Picture(alerts=["Mechanism: the red part moves freely"])
    if moved.max() < 1e-4 * size * turned.max():
        # Nothing changes its place, so a cross on each loose node shows how it turns.
        loose = turned > 0.01 * turned.max()
        arms = 0.04 * size * np.stack([-np.eye(3), np.eye(3)], axis=1)
        swing = 0.6 * np.cross(error.shape[loose, None, None, 3:] / turned.max(), arms)
        picture.lines(positions, "member", 2.0, cells=edges)
        crosses = Spots(positions[loose, None, None] + arms, shift=swing)
        picture.lines(crosses, "negative", 3.5, on_top=True)
        picture.alerts = ["Mechanism: the marked nodes turn freely"]
        return picture
    is_loose = (moved > 0.01 * moved.max())[edges].any(axis=1)
    spots = Spots(positions, shift=0.06 * size * error.shape[:, :3] / moved.max())
    picture.lines(positions, "ghost", 1.0, cells=edges[is_loose], dashed=True)
    picture.lines(spots, "member", 2.0, cells=edges[~is_loose])
    picture.lines(spots, "negative", 3.5, cells=edges[is_loose], on_top=True)
    return picture
