"""Members: their geometry, stiffness, loads and results."""
