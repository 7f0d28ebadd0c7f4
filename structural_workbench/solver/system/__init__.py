"""The global equations: assembly, constraints, stability and checked solutions."""
