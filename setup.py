"""What pyproject.toml cannot say: FreeCAD wants the icons beside the package, a wheel inside it."""

from setuptools import find_packages, setup

ICONS = "structural_workbench.icons"

setup(
    packages=[*find_packages(include=["structural_workbench*"]), ICONS],
    package_dir={ICONS: "icons"},
)
