"""The manual's snippets work, its links lead somewhere, and its reference pages are current."""
import os
import re
import runpy
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]

# Building and installing are tested apart, and so are the example programs.
NOT_RUN_HERE = r"\./dev|meson |ninja |sudo |cc |pip |R |cd |export |\S*python|\S*build/"
DYNARES_NAMES = {"dsge_likelihood", "dsge_prior_weight"}


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


def pages_with(language):
    return [pytest.param(page, id=page.stem) for page in PAGES
            if blocks(page, language) and page.name != "c-api.md"]


@pytest.fixture
def installed(tmp_path_factory, build):
    """Flags from pkg-config for a copy of the library that is installed outside the checkout."""
    stage = tmp_path_factory.getbasetemp() / "stage"
    if not stage.exists():
        subprocess.run(["meson", "install", "-C", build, "--no-rebuild", "--destdir", stage],
                       check=True, stdout=subprocess.DEVNULL)
    folder = next(stage.rglob("dsgekit.pc")).parent
    prefix = re.search(r"(?m)^prefix=(.*)", (folder / "dsgekit.pc").read_text())[1]
    flags = subprocess.check_output(
        ["pkg-config", f"--define-variable=prefix={stage}{prefix}", "--cflags", "--libs",
         "dsgekit"], env={**os.environ, "PKG_CONFIG_PATH": str(folder)}, text=True).split()
    return [*flags, f"-Wl,-rpath,{folder.parent}", "-lm"]


def compile_and_run(source, flags, folder, *arguments):
    (folder / "program.c").write_text(source)
    subprocess.run(["cc", "-std=c99", "-pedantic-errors", "program.c", *flags], cwd=folder,
                   check=True)
    return subprocess.check_output(["./a.out", *arguments], cwd=folder, text=True)


def test_the_main_job_builds_with_pkg_config_alone(installed, dsgekit):
    source = (ROOT / "docs/examples/inflation_target.c").read_text()
    printed = compile_and_run(source, installed, dsgekit.folder, "us_quarterly.csv")
    assert re.search(r"1974Q4 +11.6% +8.9%", printed)


def test_the_install_has_every_part(installed, tmp_path_factory):
    names = {path.name for path in (tmp_path_factory.getbasetemp() / "stage").rglob("*")}
    assert {"libdsgekit.so", "libdsgekit.so.1", "libdsgekit.a", "dsgekit.h", "dsgekit.1"} <= names
    assert list(tmp_path_factory.getbasetemp().glob("stage/**/bin/dsgekit"))


@pytest.mark.parametrize("page", pages_with("c"))
def test_c_snippets(page, installed, dsgekit):
    programs = [block for block in blocks(page, "c") if "int main" in block]
    fragments = "".join(block for block in blocks(page, "c") if block not in programs)
    if fragments:
        function = r"(?ms)^static .*?^}\n"
        template = Path(__file__).with_name("fragment.c.in").read_text()
        source = template.replace("@FUNCTIONS@", "".join(re.findall(function, fragments)))
        programs.append(source.replace("@STATEMENTS@", re.sub(function, "", fragments)))
    for program in programs:
        printed = compile_and_run(program, installed, dsgekit.folder)
        for promised in re.findall(r"/\* prints (.*?) \*/", program):
            assert promised in printed


@pytest.mark.parametrize("page", pages_with("sh"))
def test_shell_snippets(page, dsgekit):
    (dsgekit.folder / "docs").symlink_to(ROOT / "docs")
    dsgekit.write("model.mod", "var y; varexo e; parameters rho; rho = 0.5; varobs y;"
                               "model; y = rho*y(-1) + e; end; shocks; var e; stderr 1; end;"
                               "estimated_params; rho, beta_pdf, 0.5, 0.2; end;"
                               "stoch_simul(order=1);")
    dsgekit.write("us.csv", "y\n0.3\n1.1\n0.2\n-0.7\n-0.4\n0.6\n")
    dsgekit.write("points.csv", "rho\n0.2\n0.4\n")
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    script = "\n".join(line for line in lines if not re.match(NOT_RUN_HERE, line))
    path = f"{dsgekit.program.parent}:{os.environ['PATH']}"
    done = subprocess.run(["bash", "-ec", script], cwd=dsgekit.folder, capture_output=True,
                          env={**os.environ, "PATH": path}, text=True)
    assert done.returncode == 0, done.stderr


def test_links_lead_to_files_and_the_readme_lists_every_page():
    for page in PAGES:
        text = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text())
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", text):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []


def test_the_reference_pages_are_current(build):
    for page, content in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"](build).items():
        assert page.read_text() == content, "run ./dev docs"


def test_every_function_is_in_the_reference():
    headers = "".join(path.read_text() for path in (ROOT / "include/dsgekit").glob("*.h"))
    reference = (ROOT / "docs/c-api.md").read_text()
    functions = re.findall(r"(?m)^DSGE_API [^;(]*?(dsge_\w+\()", headers)
    assert len(functions) > 100 and [name for name in functions if name not in reference] == []
    for page in PAGES:
        named = set(re.findall(r"\b(dsge_[a-z_]*[a-z])\b", page.read_text())) - DYNARES_NAMES
        if page.name not in ("README.md", "r.md"):  # R's functions have the prefix too
            assert [name for name in named if name not in headers] == [], page.name
