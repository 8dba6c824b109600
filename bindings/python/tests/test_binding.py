"""The package against the headers, and as it is installed."""
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import dsgekit
import headers
from dsgekit import _signatures, _source, _transfer, errors, matrices

PACKAGE = Path(dsgekit.__file__).parent


def test_each_function_is_bound_or_left_out_on_purpose(root):
    bound, left_out = set(_signatures.FUNCTIONS), set(_signatures.LEFT_OUT)
    assert not bound & left_out
    assert bound | left_out == set(headers.functions(root))


def test_the_headers_are_read_whole(root):
    assert len(headers.functions(root)) == len(re.findall(r"(?m)^DSGE_API", headers.code(root)))


def test_each_bound_function_is_used():
    code = "".join(path.read_text() for path in PACKAGE.rglob("*.py")
                   if path.name != "_signatures.py")
    used = set(re.findall(r'(?:\b_?c\.|library\.|")(dsge_\w+)["(]', code))
    assert used == {name for name in _signatures.FUNCTIONS if not name.endswith("_free")}


def test_signatures_agree_with_the_headers(root):
    declared = headers.functions(root)
    assert _signatures.FUNCTIONS == {name: declared[name] for name in _signatures.FUNCTIONS}
    assert _signatures.CALLBACKS == headers.callbacks(root)


def test_constants_agree_with_the_headers(root):
    for name, value in headers.constants(root, "dsge_names").items():
        assert getattr(_source, name) == value
    for name, value in headers.constants(root, "dsge_entry_kind").items():
        assert name == "ENTRY_NONE" or getattr(_transfer, name[len("ENTRY_"):]) == value
    assert headers.constants(root, "dsge_form") == {
        f"FORM_{name.upper()}": at for at, name in enumerate(matrices.FORMS)}
    statuses = set(headers.constants(root, "dsge_status").values()) - {0}
    assert set(errors.BY_STATUS) == statuses
    for status, kind in errors.BY_STATUS.items():
        assert issubclass(kind, dsgekit.NumericalError) == (status >= 100)
        assert kind.__name__ in dsgekit.__all__


def test_the_order_of_matrices_agrees_with_the_header(root):
    listed = re.findall(r"Matrices, in order: (.*?)\.",
                        (root / "include/dsgekit/matrices.h").read_text())
    assert listed == [", ".join(re.findall(r"(\w+):", form)) for form in matrices.FORMS.values()]


def test_every_source_file_is_listed_for_installation(root):
    folder = root / "bindings/python"
    listed = set(re.findall(r"'(dsgekit/[\w/]+\.\w+)'", (folder / "meson.build").read_text()))
    present = {str(path.relative_to(folder)) for path in folder.glob("dsgekit/**/*.py")}
    assert listed == present | {"dsgekit/py.typed"}


@pytest.mark.skipif("DSGEKIT_LIBRARY" in os.environ, reason="the sources are under test")
def test_the_installed_package_carries_its_library(root):
    assert root not in PACKAGE.parents
    assert (PACKAGE / "py.typed").exists()
    assert Path(dsgekit._library.c._name) == PACKAGE / "libdsgekit.so"


def test_importing_needs_no_matplotlib_and_exiting_is_quiet(tmp_path):
    script = ("import sys, dsgekit; assert 'matplotlib' not in sys.modules\n"
              "cycle = [dsgekit.Model('nk_linear').solve()]; cycle.append(cycle); sys.kept = cycle")
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
