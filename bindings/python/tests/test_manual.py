"""The example and the manual's snippets."""
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from matplotlib import pyplot

ROOT = Path(__file__).resolve().parents[3]


def snippets(page):
    return re.findall(r"(?ms)^```python\n(.*?)^```", page.read_text())


PAGES = [page for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
         if snippets(page)]


def rows(text):
    return {line.split()[0]: line.replace("%", "").split()[1:]
            for line in text.splitlines() if line.strip()}


def test_the_example_gets_the_numbers_of_the_c_program(build, tmp_path):
    for name in ("inflation_target.py", "us_quarterly.csv"):
        shutil.copy(ROOT / "docs/examples" / name, tmp_path)
    ours, theirs = (
        rows(subprocess.run([*program, "us_quarterly.csv"], cwd=tmp_path, text=True, check=True,
                            capture_output=True).stdout)
        for program in ([sys.executable, "inflation_target.py"],
                        [build / "docs/examples/inflation_target"]))
    assert ours["Log-likelihood"] == theirs["Log-likelihood"] == ["2311.595"]
    quarters = [name for name in theirs if re.fullmatch(r"\d{4}Q\d", name)]
    assert len(quarters) == 11
    assert [ours[name] for name in quarters] == [theirs[name] for name in quarters]
    parameters = [name for name in theirs if re.match(r"gamma|alpha|(rho|sig|delta)_", name)]
    assert len(parameters) == 16
    for name in parameters:
        at_bound = theirs[name][1] == "at"
        assert (ours[name][1] == "at") == at_bound
        for column in range(1 if at_bound else 2):
            # One prints four digits and the other five decimals.
            assert float(ours[name][column]) == pytest.approx(float(theirs[name][column]),
                                                              rel=6e-4, abs=6e-6)


def test_the_readme_and_the_page_have_snippets():
    assert {ROOT / "README.md", ROOT / "docs/python.md"} <= set(PAGES)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_snippets_of_a_page_run_in_order(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path / "examples")
    names = {"__name__": "__main__"}
    try:
        for number, snippet in enumerate(snippets(page), 1):
            exec(compile(snippet, f"{page.name}, snippet {number}", "exec"), names)
    finally:
        pyplot.close("all")
