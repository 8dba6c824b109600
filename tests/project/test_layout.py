"""The shape of the tree: layers, exports and headers."""
import os
import re
import subprocess

import pytest


def quoted_includes(path):
    return re.findall(r'#include "([^"]+)"', path.read_text())


@pytest.fixture
def layers(root):
    listed = re.search(r"layers = \[(.*?)\]", (root / "lib/meson.build").read_text(), re.S)[1]
    return re.findall(r"'(\w+)'", listed)


def test_a_folder_includes_only_those_below_it(root, layers):
    assert set(layers) == {path.name for path in (root / "lib").iterdir() if path.is_dir()}
    for rank, layer in enumerate(layers):
        for path in (root / "lib" / layer).rglob("*.[ch]"):
            used = {name.split("/")[0] for name in quoted_includes(path) if "/" in name}
            assert used <= set(layers[:rank + 1]), path


def test_a_folder_calls_only_those_below_it(build, layers):
    """The public headers would let a call slip past the test of includes."""
    listing = subprocess.check_output(["nm", "-Ag", build / "lib/libdsgekit.a"], text=True)
    entries = re.findall(r"(?m)\.a:([a-z]+)_\S+\.o:.* (\w) (\w+)$", listing)
    home = {name: layers.index(layer) for layer, kind, name in entries if kind != "U"}
    assert len(home) > 100
    assert [(layer, name) for layer, _, name in entries
            if home.get(name, 0) > layers.index(layer)] == []


def test_only_linalg_calls_lapack_and_cblas(root):
    for path in (root / "lib").rglob("*.[ch]"):
        if "linalg" not in path.parts:
            assert not re.search(r"cblas_|\bd[a-z0-9]{3,6}_\(", path.read_text()), path


def test_clients_use_the_public_headers(root):
    for path in [*(root / "bindings").rglob("*.[ch]"), *(root / "docs").rglob("*.[ch]")]:
        internal = {name for name in quoted_includes(path) if (root / "lib" / name).exists()}
        assert internal <= ({"base/text.h"} if "cli" in path.parts else set()), path


def symbols(build, which):
    listing = subprocess.check_output(["nm", "-D", which, build / "lib/libdsgekit.so"], text=True)
    return {line.split()[-1].split("@")[0] for line in listing.splitlines() if " A " not in line}


def test_the_exports_are_the_functions_of_the_headers(root, build):
    headers = "".join(path.read_text() for path in (root / "include/dsgekit").glob("*.h"))
    declared = set(re.findall(r"(?m)^DSGE_API [^;(]*?(dsge_\w+)\(", headers))
    assert symbols(build, "--defined-only") == declared


def test_the_library_cannot_print_exit_or_touch_the_process(build):
    forbidden = {"printf", "puts", "putchar", "perror", "stdout", "stderr", "exit", "_exit",
                 "abort", "__assert_fail", "signal", "sigaction", "setlocale", "system", "popen",
                 "rand", "strtok", "lgamma", "__ctype_b_loc", "strcasecmp"}
    assert not symbols(build, "--undefined-only") & forbidden


def test_the_library_has_no_mutable_globals(build):
    table = subprocess.check_output(["objdump", "-t", build / "lib/libdsgekit.a"], text=True)
    writable = r"(?m)^.* O (?:\.t?bss|\.t?data|\.data\.rel|\.data\.rel\.local|\*COM\*)\t.*$"
    assert not re.findall(writable, table)


@pytest.mark.parametrize("compiler", [["cc", "-xc", "-std=c99"], ["c++", "-xc++", "-std=c++11"]])
def test_each_header_compiles_alone(root, compiler):
    subprocess.run([*compiler, "-fsyntax-only", "-Wall", "-Wextra", "-pedantic-errors",
                    f"-I{root / 'include'}",
                    *(path for path in (root / "include/dsgekit").glob("*.h")
                      if path.name != "export.h")], check=True)


def test_headers_have_no_layouts_variadics_or_function_macros(root):
    for path in (root / "include/dsgekit").glob("*.h"):
        code = re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.S)
        assert not re.search(r"struct \w* ?\{|\.\.\.|#define \w+\(", code), path


def test_the_blas_under_test_is_the_one_intended(build):
    expected = os.environ.get("DSGEKIT_EXPECTED_BLAS")
    if expected is None:
        pytest.skip("no BLAS was asked for")
    loaded = subprocess.check_output(["ldd", build / "lib/libdsgekit.so"], text=True)
    assert ("openblas" in loaded) == (expected == "openblas")
