"""Workbooks and MATLAB files, written by other programs, give the series of the CSV file."""
import datetime
import math

import openpyxl
import pytest
import scipy.io

SERIES = {"y": [1.234, None, -0.1 - 0.2], "x": [1, 2, 3]}
DATES = ["1959Q3", "1959Q4", "1960Q1"]
DAYS = [datetime.date(1959, 7, 1), datetime.date(1959, 10, 1), datetime.date(1960, 1, 1)]
Y = [1.234, math.nan, -0.1 - 0.2]


def assert_reads(dsgekit, name, *words):
    result = dsgekit.json("data", name, *words)
    assert result["series"] == {name: pytest.approx(values, rel=1e-15)
                                for name, values in SERIES.items()}
    assert result["labels"]["series"]["period"] == DATES


@pytest.mark.parametrize("dates", [DATES, DAYS])
@pytest.mark.parametrize("epoch", [1900, 1904])
def test_workbook(dsgekit, dates, epoch):
    book = openpyxl.Workbook()
    if epoch == 1904:
        book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    book.active.append(["Notes only"])
    sheet = book.create_sheet("Data")
    for row in [["A title"], [], [None, "date", "y", "x"],
                *zip([None] * 3, dates, [1.234, "#N/A", Y[2]], SERIES["x"])]:
        sheet.append(row)
    book.save(dsgekit.folder / "d.XLSX")
    assert_reads(dsgekit, "d.XLSX", "--sheet", "Data")
    assert "no sheet Other" in dsgekit("data", "d.XLSX", "--sheet", "Other", status=1).stderr


@pytest.mark.parametrize("cell, cause", [("two", "'two' is text"), ("=A2+1", "no saved value")])
def test_a_bad_cell_of_a_workbook_is_named(dsgekit, cell, cause):
    book = openpyxl.Workbook()
    for row in [["x", "y"], [1, 1], [2, cell]]:
        book.active.append(row)
    book.save(dsgekit.folder / "d.xlsx")
    message = dsgekit("data", "d.xlsx").stderr
    assert "row 3, column 2 (y)" in message and cause in message


@pytest.mark.parametrize("compressed", [False, True])
def test_mat_file(dsgekit, compressed):
    contents = {"INIT__": "1959Q3", "FREQ__": 4, "table": [[1, 2], [3, 4]], "x": [[1], [2], [3]],
                "y": Y}
    path = dsgekit.folder / "d.mat"
    scipy.io.savemat(path, contents, do_compression=compressed)
    assert_reads(dsgekit, "d")
    path.write_bytes(path.read_bytes()[:-12])
    assert "d.mat" in dsgekit("data", "d", status=1).stderr


def test_script(dsgekit):
    dsgekit.write("d.m", "% by hand\nINIT__ = '1959Q3'; NAMES__ = {'y'; 'x'};\n"
                         f"y = [\n 1.234 % first\n NaN;\n {Y[2]!r}\n];\n"
                         "x = [1, 2 ...\n 3]';\n%{\nx = [7 8 9];\n%}\n")
    assert_reads(dsgekit, "d.m")
    dsgekit.write("d.csv", "y\n1\n")
    assert "both 'd.m' and 'd.csv'" in dsgekit("data", "d", status=1).stderr


@pytest.mark.parametrize("text, message", [
    ("y = [1 2];\ny = log(y);", "d.m:2: cannot read 'log(y);'"),
    ("y = [1 2]*100;", "d.m:1: cannot read '*100;'"),
    ("y = [1 - 2];", "d.m:1: cannot read"),
    ("y = [1 2\n3 4];", "'y' is a matrix"),
    ("load other.dat", "nothing is run"),
    ("y = [1 2", "d.m:1"),
])
def test_a_script_that_would_have_to_run_is_refused(dsgekit, text, message):
    assert message in dsgekit("data", dsgekit.write("d.m", text), status=1).stderr


@pytest.mark.parametrize("name", ["d.xlsx", "d.mat", "d.xls"])
def test_a_file_that_is_not_what_its_name_says(dsgekit, name):
    assert name in dsgekit("data", dsgekit.write(name, "y\n1\n"), status=1).stderr


def test_a_shorter_vector_is_not_dropped_in_silence(dsgekit):
    paths = dsgekit.write("paths.m", "FREQ__ = 4; y = [0.01 0.01 0.01]; pi = [0 0];")
    warnings = dsgekit("forecast", "nk_linear", "--conditions", paths).stderr
    assert "'pi' is left out" in warnings and "FREQ__" not in warnings


def test_every_vintage_is_read_from_the_sheet_that_is_named(dsgekit):
    for name, values in (("old.xlsx", [1, 2]), ("new.xlsx", [1, 2, 4])):
        book = openpyxl.Workbook()
        for sheet, scale in ((book.active, 100), (book.create_sheet("Rates"), 1)):
            for cell in ["y", *(scale * value for value in values)]:
                sheet.append([cell])
        book.save(dsgekit.folder / name)
    text = "var y; varexo e; model; y = 0.5*y(-1) + e; end; shocks; var e = 1; end; varobs y;"
    dsgekit.write("plain.mod", text)
    dsgekit.write("named.mod", text + "estimated_params; stderr e, 1; end;"
                  "estimation(datafile=old, xls_sheet=Rates, mode_compute=0, smoother);")
    for words in (["plain.mod", "--sheet", "Rates"], ["named.mod"]):
        news = dsgekit.json("news", *words, "--previous", "old.xlsx", "--data", "new.xlsx")
        assert [news["previous"]["y"][0], news["current"]["y"][0]] == pytest.approx([1, 4])
    run = dsgekit.json("run", "named.mod", "--data", "new.xlsx")
    assert run["estimation"]["smoother"]["variables"]["y"] == pytest.approx([1, 2, 4])
