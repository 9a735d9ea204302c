"""Fixtures for the tests of the Python package, which CTest puts on PYTHONPATH."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
os.environ["RITZLP_LAUNCHER"] = f'"{ROOT / "scripts" / "launch"}"'


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def command():
    return Path(os.environ.get("RITZLP_BUILD", ROOT / "build")) / "ritzlp"


@pytest.fixture(scope="session")
def flows(command, tmp_path_factory):
    """The file of a model that takes some twenty iterations."""
    path = tmp_path_factory.mktemp("models") / "flows.mps"
    subprocess.run([command, "generate", "pds", path, "--nonzeros", "10000"], check=True)
    return path
