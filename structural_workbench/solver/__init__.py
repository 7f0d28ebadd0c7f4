"""The stiffness-method solver. It needs NumPy and SciPy only, and has no units."""
