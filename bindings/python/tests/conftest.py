"""What the tests of the Python package share."""
import json
import os
import subprocess
import warnings
from pathlib import Path

import pandas as pd
import pytest

import dsgekit
import small

ROOT = Path(__file__).resolve().parents[3]


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::dsgekit.DsgeWarning")
    for category in ("FutureWarning", "pandas.errors.PerformanceWarning",
                     "pytest.PytestUnraisableExceptionWarning"):
        config.addinivalue_line("filterwarnings", f"error::{category}")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    return Path(os.environ.get("DSGEKIT_BUILD", ROOT / "build")).resolve()


@pytest.fixture(scope="session")
def command(build):
    """Runs the C command, and gives its JSON."""
    def run(*words):
        return json.loads(subprocess.run([build / "bindings/cli/dsgekit", *words, "--json"],
                                         check=True, capture_output=True).stdout)
    return run


@pytest.fixture
def model():
    return dsgekit.Model.from_text(small.TEXT)


@pytest.fixture
def data():
    return small.data()


@pytest.fixture(scope="session")
def ireland():
    return pd.read_csv(ROOT / "docs/examples/ireland_2005.csv", index_col="date")


@pytest.fixture(scope="session")
def posterior():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return dsgekit.Model.from_text(small.TEXT).sample(small.data(), draws=300, chains=2)
