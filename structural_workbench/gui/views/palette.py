"""The colour of each thing, on a light and on a dark background."""

import FreeCAD

VIEW_PREFERENCES = "User parameter:BaseApp/Preferences/View"

_COLOURS = {
    "text": ("#1b2129", "#f1f4f8"),
    "paper": ("#ffffff", "#1d222b"),
    "member": ("#23364d", "#dbe6f3"),
    "bar": ("#2f6f8f", "#b7d6cf"),
    "ghost": ("#8b95a1", "#98a2b0"),
    "solid": ("#a9b8c9", "#a9b8c9"),
    "plate": ("#7fa6c9", "#86a9cc"),
    "edge": ("#33404f", "#c3ceda"),
    "mesh": ("#10151b", "#10151b"),
    "chalk": ("#ffffff", "#ffffff"),
    "support": ("#157a3c", "#5fe08f"),
    "link": ("#7b3fb0", "#d0a6ff"),
    "load": ("#c2410c", "#ffab5e"),
    "imposed": ("#a21caf", "#f5a3ff"),
    "reaction": ("#0b7a56", "#5ff0bd"),
    "positive": ("#1558c0", "#5fd4ff"),
    "negative": ("#c81e2b", "#ff8a8a"),
    "deformed": ("#1558c0", "#5fd4ff"),
    "cut": ("#6b21a8", "#e2b8ff"),
    "note": ("#8a5a00", "#ffd75e"),
    "highlight": ("#f0009c", "#ffe600"),
    "alert": ("#c81e2b", "#d92d3a"),
    "x": ("#d11f1f", "#ff6b6b"),
    "y": ("#15902f", "#58dd72"),
    "z": ("#1f4fd1", "#74a4ff"),
}

# From blue to red through pale yellow, which stays in order for readers who confuse red and green.
BANDS = (
    *("#313695", "#4268ae", "#6399c7", "#90c3dd", "#bde2ee", "#e7f6ec"),
    *("#fff3ad", "#fed485", "#fca55d", "#f16740", "#d62f27", "#a50026"),
)


def colour(role: str, dark: bool) -> str:
    """A role may also be a colour's own code."""
    return role if role.startswith("#") else _COLOURS[role][dark]


def rgb(code: str) -> tuple[float, ...]:
    return tuple(part / 255 for part in bytes.fromhex(code[1:]))


def background_is_dark() -> bool:
    """Judged by the 3D view's own background, which a theme may or may not set."""
    view = FreeCAD.ParamGet(VIEW_PREFERENCES)
    if view.GetBool("Gradient", True) or view.GetBool("RadialGradient", False):
        defaults = {"BackgroundColor2": 0x333365FF, "BackgroundColor3": 0x9797AAFF}
    else:
        defaults = {"BackgroundColor": 0x1414A3FF}
    packed = [view.GetUnsigned(name, default).to_bytes(4) for name, default in defaults.items()]
    return sum(0.3 * r + 0.59 * g + 0.11 * b for r, g, b, _ in packed) / len(packed) < 140
