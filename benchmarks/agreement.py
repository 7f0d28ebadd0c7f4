"""How far two programs' answers differ, in measures that no sign convention affects."""

from collections.abc import Mapping

import numpy as np

Answers = Mapping[str, np.ndarray]

# Members are exact in every program. Each has other shell elements, which only converge alike.
EXACT, CONVERGING = 1e-8, 0.05


def differences(ours: Answers, theirs: Answers) -> dict[str, float]:
    """For each kind of answer that the model has, the worst case's relative difference in norm."""
    found = {}
    for (name, mine), other in zip(
        _measures(ours).items(), _measures(theirs).values(), strict=True
    ):
        if mine.size or other.size:
            misfit = np.linalg.norm(mine - other, axis=1) / np.linalg.norm(other, axis=1)
            found[name] = float(misfit.max())
    return found


def agree(found: Mapping[str, float]) -> bool:
    limit = CONVERGING if "plate moments" in found else EXACT
    return all(difference <= limit for difference in found.values())


def _measures(answers: Answers) -> dict[str, np.ndarray]:
    """Each is cases × values."""
    cases = len(answers["displacements"])
    # Along and across the member, for the force and for the moment at each end.
    triads = answers["end_forces"].reshape(cases, -1, 3)
    sizes = np.stack([np.abs(triads[..., 0]), np.hypot(triads[..., 1], triads[..., 2])], axis=-1)
    return {
        "displacements": answers["displacements"][..., :3].reshape(cases, -1),
        "end forces": sizes.reshape(cases, -1),
        "plate moments": np.abs(answers["plate_moments"]),
    }
