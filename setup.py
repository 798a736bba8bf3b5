"""Finds every folder for the wheel. pyproject.toml cannot both search and place data/ inside the package."""

from setuptools import find_namespace_packages, setup

folders = find_namespace_packages(
    include=["sgdc_core*", "dashboard*", "data*"], exclude=["*__pycache__", "*egg-info"]
)
setup(
    packages=[f"sgdc_core.{name}" if name.startswith("data") else name for name in folders],
    package_dir={"sgdc_core": "sgdc_core", "sgdc_core.data": "data", "dashboard": "dashboard"},
)
