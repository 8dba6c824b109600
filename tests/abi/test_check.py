"""The ABI check passes additions and fails breaks, shown on libraries of stubs."""
import re
import shutil
import subprocess

import pytest

NEW_FUNCTION = ("version.h", "DSGE_API int dsge_version_number(void);",
                "DSGE_API int dsge_version_number(void);\nDSGE_API int dsge_new(void);")

COMPATIBLE = {
    "a function in a new node": [NEW_FUNCTION, ("dsgekit.map", "    *;\n};",
                                                "    *;\n};\nDSGEKIT_1.99 { global: dsge_new; };")],
    "a new status": [("status.h", "DSGE_OK = 0,", "DSGE_OK = 0, DSGE_NEW = 99,")],
}

BREAKING = {
    "a function in a released node": [NEW_FUNCTION, ("dsgekit.map", "dsge_var;",
                                                     "dsge_var; dsge_new;")],
    "a removal": [("dsgekit.map", "dsge_var;", "")],
    "another parameter": [("version.h", "dsge_version(void)", "dsge_version(int part)")],
    "a narrower parameter": [("catalog.h", "size_t index", "unsigned index")],
    "another return type": [("version.h", "int dsge_version_number", "long dsge_version_number")],
    "another handle": [("var.h", "const dsge_data_t *data", "const dsge_result_t *data")],
    "a handle no longer const": [("var.h", "const dsge_data_t *data", "dsge_data_t *data")],
    "another callback": [("options.h", "double done", "float done")],
    "another status number": [("status.h", "DSGE_CANCELLED = 10", "DSGE_CANCELLED = 11")],
}


def check(root, folder, edits):
    shutil.copytree(root / "include/dsgekit", folder / "dsgekit")
    script = shutil.copy(root / "lib/dsgekit.map", folder / "dsgekit")
    for name, old, new in edits:
        path = folder / "dsgekit" / name
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
    headers = "".join(path.read_text() for path in (folder / "dsgekit").glob("*.h"))
    stubs = "".join(f"{head} {{}}\n" for head in re.findall(r"(?m)^DSGE_API [^;]*", headers))
    (folder / "stubs.c").write_text("#include <dsgekit/dsgekit.h>\n" + stubs)
    subprocess.run(["cc", "-w", "-g", "-shared", "-fPIC", "-I.", "stubs.c", "-o", "stubs.so",
                    f"-Wl,-soname,libdsgekit.so.1,--version-script={script}"],
                   cwd=folder, check=True)
    return subprocess.run([root / "tests/abi/check", folder / "stubs.so"], text=True,
                          capture_output=True)


@pytest.mark.parametrize("change", COMPATIBLE)
def test_an_addition_passes(root, tmp_path, change):
    done = check(root, tmp_path, COMPATIBLE[change])
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("change", BREAKING)
def test_a_break_fails(root, tmp_path, change):
    done = check(root, tmp_path, BREAKING[change])
    assert done.returncode == 1
    assert re.search("not compatible|need a new version node", done.stderr)
