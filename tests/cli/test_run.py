"""`dsgekit run`, its report, and chains that are run apart."""
import json
import math
import re

import numpy
import pytest
import scipy.io
from pytest import approx

NOISE = """
var y; varexo e; parameters mu; mu = 1;
model(linear); y = mu + e; end;
shocks; var e; stderr 0.1; end;
varobs y;
estimated_params; mu, normal_pdf, 2, 0.1; stderr e, gamma_pdf, 0.1, 0.05; end;
"""


@pytest.fixture
def noise(dsgekit):
    dsgekit.write("y.m", "y = [2.1; 1.9; 2.2];\n")
    return lambda commands="": dsgekit.write("noise.mod", NOISE + commands)


def test_the_inflation_target(dsgekit):
    run = dsgekit.json("run", "inflation_target.mod", "--report", "page.html")
    mode, smoother = run["estimation"]["mode"], run["estimation"]["smoother"]
    target = dict(zip(smoother["labels"]["variables"]["period"], smoother["variables"]["target"]))
    assert [round(target[date], 1) for date in ("1959Q3", "1974Q4", "2004Q2")] == [1.2, 8.9, 2.4]
    assert max(target, key=target.get) == "1974Q4"

    # The catalog's nonlinear model observes the change in inflation, and not in percent a year.
    catalog = dsgekit.json("estimate", "ireland_2005", "--data", "ireland_2005.csv")
    assert mode["estimates"] == approx(catalog["estimates"], abs=2e-3)
    assert mode["loglik"] + 180 * math.log(400) + math.log(2 * math.pi) / 2 == approx(
        catalog["loglik"], abs=1e-4)

    page = (dsgekit.folder / "page.html").read_text()
    for part in ("8.87 in 1974Q4", "Contributions", "Impulse responses, shock cost_push",
                 "quantiles 0.05 to 0.95", "<h2>The model</h2>"):
        assert part in page
    assert not re.search(r"<script|src=|href=|\bnan\b", page)


def test_the_tables(dsgekit, noise):
    printed = dsgekit("run", noise("steady; stoch_simul; stoch_simul(noprint);")).stdout
    assert re.search(r"steady \(noise.mod:7:1\)\n=+\n\nSteady state\n.*\ny +1\n", printed)
    assert re.search(r"\(constant\) +1.000000\ne +1.000000\n", printed)
    assert re.search(r"Shares of variance in percent\nvariable +e\ny +100.00\n", printed)
    assert re.search(r"\n4 +0.00000\n8 +0.00000\n", printed)
    assert printed.count("Policy and transition") == 1 and "noprint" in printed


def test_overrides(dsgekit, noise):
    model = noise("steady; calib_smoother(datafile=absent);")
    dsgekit.write("point.csv", "mu\n5\n")
    run = dsgekit.json("run", model, "--params", "point.csv", "--set", "mu=2", "--data", "y.m",
                       "--first-obs", 2)
    assert run["calib_smoother"]["shocks"]["e"] == approx([-0.1, 0.2])
    assert "nu" in dsgekit("run", model, "--set", "nu=2", status=1).stderr


@pytest.mark.parametrize("names", [None, numpy.array(["mu", "e"], dtype=object), ["mu", "e "]])
def test_dynares_mode_file(dsgekit, noise, names):
    order = slice(None, None, 1 if names is None else -1)
    saved = {"xparam1": numpy.array([[0.2], [2.0]])[order], "hh": numpy.diag([400.0, 25][order])}
    scipy.io.savemat(dsgekit.folder / "saved.mat",
                     saved if names is None else {**saved, "parameter_names": names})
    model = noise("estimation(datafile=y, mode_file=saved, mode_compute=0, mh_replic=0);")
    mode = dsgekit.json("run", model)["estimation"]["mode"]
    assert mode["estimates"] == {"mu": 2, "stderr(e)": 0.2}
    assert mode["std_errors"] == approx({"mu": 0.2, "stderr(e)": 0.05})
    model = noise("estimation(datafile=y, mode_compute=0, mh_replic=0);")
    assert dsgekit.json("run", model, "--mode-file", "saved")["estimation"]["mode"] == mode


def test_a_bad_file_costs_only_the_commands_from_it_on(dsgekit, noise):
    scipy.io.savemat(dsgekit.folder / "saved.mat", {"other": [1.0]})
    model = noise("steady; estimation(datafile=y, mode_file=saved);")
    done = dsgekit("run", model, "--json", "--report", "page.html", status=1)
    assert list(json.loads(done.stdout)) == ["steady"]
    assert "xparam1" in done.stderr and done.stderr.count("error") == 1
    assert "error: saved.mat" in (dsgekit.folder / "page.html").read_text()


def test_draws_are_in_the_json_only_on_request(dsgekit, noise):
    words = ["run", noise("estimation(datafile=y);"), "--draws", 100]
    by_draw = {"draws", "logposterior", "run"}
    assert not by_draw & set(dsgekit.json(*words)["estimation"]["posterior"])
    assert by_draw <= set(dsgekit.json(*words, "--with-draws")["estimation"]["posterior"])
    assert "posterior" not in dsgekit.json(*words[:-1], 0)["estimation"]


def test_chains_that_ran_apart_merge_into_the_one_run(dsgekit, noise):
    words = ["estimate", noise(), "--data", "y.m", "--method", "rwmh", "--draws", 200,
             "--with-draws"]
    for chain in (1, 2):
        dsgekit(*words, "--chain", chain, "--checkpoint", f"c{chain}")
    assert dsgekit.json(*words, "--merge", "c1", "--merge", "c2") == dsgekit.json(
        *words, "--chains", 2)
    assert "chain" in dsgekit(*words, "--merge", "c2", "--merge", "c1", status=1).stderr
    assert "c3" in dsgekit(*words, "--merge", "c1", "--merge", "c3", status=1).stderr


def test_the_files_qz_criterium_counts(dsgekit):
    text = "var y; varexo e; model; y = 1.01*y(-1) + e; end; varobs y; estimation({});"
    dsgekit("solve", dsgekit.write("m.mod", text.format("nograph")), status=3)
    dsgekit("solve", dsgekit.write("m.mod", text.format("qz_criterium=1.02")))


def test_a_file_name_in_another_encoding_leaves_the_json_valid(dsgekit):
    name = dsgekit.write("mod\udce8le.mod", "var y; model; y = 1; end; steady;")
    assert dsgekit.json("run", name)["steady"]["place"].startswith("mod?le.mod:1:")
