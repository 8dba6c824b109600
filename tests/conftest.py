"""What the tests of the command and of the whole project share."""
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    return Path(os.environ.get("DSGEKIT_BUILD", ROOT / "build")).resolve()


class Command:
    """Runs the built command in a folder that holds the example data."""

    def __init__(self, program, folder):
        self.program = program
        self.folder = folder

    def __call__(self, *words, status=0):
        done = subprocess.run([self.program, *map(str, words)], cwd=self.folder, text=True,
                              capture_output=True, timeout=200)
        assert done.returncode == status, done.stderr
        assert status == 0 or "error" in done.stderr
        return done

    def json(self, *words):
        return json.loads(self(*words, "--json").stdout)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name


@pytest.fixture
def dsgekit(build, tmp_path):
    for pattern in ("*.csv", "*.mod"):
        for path in (ROOT / "docs/examples").glob(pattern):
            (tmp_path / path.name).write_bytes(path.read_bytes())
    return Command(build / "bindings/cli/dsgekit", tmp_path)
