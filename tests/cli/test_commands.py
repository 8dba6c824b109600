"""The commands, their JSON and their exit statuses, against closed forms."""
import csv
import math
import os
import pty
import re
import shlex
import signal
import subprocess

import pytest
from pytest import approx

AR1 = """
@#ifndef level
@#define level = 2
@#endif
var y; varexo e; parameters rho half;
rho = 0.5; half = rho/2;
model; y = (1 - rho)*@{level} + rho*y(-1) + e + 0*half; end;
shocks; var e; stderr 0.1; end;
varobs y;
estimated_params; rho, 0.3, -0.99, 0.99, normal_pdf, 0, 0.5; end;
"""
SERIES = [2.1, 2.15, 1.95, 1.9, 2.0, 2.12, 2.2, 2.05]


def normal_log_density(x, sd):
    return -0.5 * (x / sd) ** 2 - math.log(sd * math.sqrt(2 * math.pi))


def loglik(rho, sd=0.1, series=SERIES):
    gaps = [y - 2 for y in series]
    return normal_log_density(gaps[0], sd / math.sqrt(1 - rho ** 2)) + sum(
        normal_log_density(now - rho * before, sd) for before, now in zip(gaps, gaps[1:]))


@pytest.fixture
def ar1(dsgekit):
    rows = [f"{2000 + t // 4}Q{t % 4 + 1},{y}\n" for t, y in enumerate(SERIES)]
    dsgekit.write("y.csv", "date,y\n" + "".join(rows))
    return dsgekit.write("ar1.mod", AR1)


def test_solve_irf_and_moments(dsgekit, ar1):
    solved = dsgekit.json("solve", ar1, "-D", "level=3")
    assert (solved["determinacy"], solved["steady_state"]) == ("unique", {"y": approx(3)})
    irf = dsgekit.json("irf", ar1, "--periods", 3, "--set", "stderr(e)=2", "--set=rho=0.25")
    assert irf["irf"] == {"e": {"y": approx([2, 0.5, 0.125])}}
    assert dsgekit.json("moments", ar1)["std"]["y"] == approx(0.1 / math.sqrt(0.75))
    assert dsgekit.json("moments", ar1, "--set", "rho=1")["std"] == {"y": None}


def test_a_point_without_a_solution_is_null_and_the_rest_go_on(dsgekit, ar1):
    points = dsgekit.write("points.csv", "rho,stderr(e)\n0.2,0.1\n1.5,0.1\n0.7,0.3\n")
    result = dsgekit.json("loglik", ar1, "--data", "y.csv", "--params", points, "--gradient")
    assert result["loglik"] == [approx(loglik(0.2)), None, approx(loglik(0.7, 0.3))]
    assert result["logprior"][0] == approx(normal_log_density(0.2, 0.5))
    slope = (loglik(0.2 + 1e-6) - loglik(0.2 - 1e-6)) / 2e-6
    assert result["loglik_gradient"]["rho"][:2] == [approx(slope), None]
    assert result["logprior_gradient"]["rho"][0] == approx(-0.8)


def test_the_command_line_overrides_the_files_estimation_command(dsgekit, ar1):
    model = dsgekit.write("m.mod", AR1 + "estimation(datafile=y, first_obs=3, nobs=4);")
    assert dsgekit.json("loglik", model)["loglik"] == [approx(loglik(0.5, series=SERIES[2:6]))]
    result = dsgekit.json("loglik", model, "--first-obs", "2000Q2", "--presample", 1)
    assert result["loglik"] == [approx(loglik(0.5, series=SERIES[1:5])
                                       - loglik(0.5, series=SERIES[1:2]))]


def test_smoothing_and_forecasts_carry_dates(dsgekit, ar1):
    smoothed = dsgekit.json("smooth", ar1, "--data", "y.csv")
    assert smoothed["variables"]["y"] == approx(SERIES)
    assert smoothed["shocks"]["e"][1] == approx(0.15 - 0.5 * 0.1)
    assert smoothed["labels"]["variables"]["period"][-1] == "2001Q4"
    forecast = dsgekit.json("forecast", ar1, "--data", "y.csv", "--periods", 2,
                            "--scale-shocks", "e@2002Q2=3")
    assert forecast["mean"]["y"] == approx([2.025, 2.0125])
    assert forecast["std"]["y"] == approx([0.1, math.hypot(0.05, 0.3)])
    assert forecast["labels"]["mean"]["period"] == ["2002Q1", "2002Q2"]


def test_a_forecast_from_a_given_start_under_a_condition(dsgekit, ar1):
    state = next(iter(dsgekit.json("solve", ar1)["transition"]))
    start = dsgekit.write("start.csv", f"{state}\n3\n0\n")
    conditions = dsgekit.write("path.csv", "y\n2.7\n")
    result = dsgekit.json("forecast", ar1, "--start", start, "--conditions", conditions)
    assert result["unconditional"]["y"][0] == approx(2.5)
    assert result["shocks"]["e"][0] == approx(0.2)


def test_estimates_can_be_saved_and_used(dsgekit, ar1):
    fit = dsgekit.json("estimate", ar1, "--data", "y.csv", "--method", "ml",
                       "--save-params", "fit.csv", "--analysis", "irf")
    best = max(loglik(step / 1000) for step in range(-900, 900))
    assert fit["loglik"] == approx(best, abs=1e-5)
    assert fit["irf"]["std_errors"]["irf"]["e"]["y"][1] == approx(0.1 * fit["std_errors"]["rho"])
    again = dsgekit.json("loglik", ar1, "--data", "y.csv", "--params", "fit.csv")
    assert again["loglik"] == [fit["loglik"]]


@pytest.mark.parametrize("text", ["1.125", '"1,125"'])
def test_the_decimal_comma_of_the_series_does_not_rescale_parameters(dsgekit, ar1, text):
    dsgekit.write("comma.csv", "date;y\n2000Q1;2,125\n2000Q2;1,875\n")
    dsgekit.write("point.csv", f"stderr(e)\n{text}\n")
    words = [ar1, "--data", "comma.csv", "--decimal", ",", "--params", "point.csv"]
    expected = loglik(0.5, 1.125, [2.125, 1.875])
    assert dsgekit.json("loglik", *words)["loglik"] == [approx(expected)]
    assert dsgekit.json("filter", *words)["loglik"] == approx(expected)


@pytest.mark.parametrize("words, idle", [
    ("loglik --data y.csv --params points.csv --set rho=0.9", "--set rho=0.9"),
    ("irf --posterior points.csv --set rho=0.9", "--set rho=0.9"),
    ("estimate --data y.csv --draws 100", "--draws"),
])
def test_an_option_that_has_no_effect_draws_a_warning(dsgekit, ar1, words, idle):
    dsgekit.write("points.csv", "rho\n0.2\n0.3\n")
    assert f"warning: {idle} has no effect" in dsgekit(*words.split(), ar1).stderr


def test_set_gives_the_start_of_an_estimation(dsgekit, ar1):
    words = ["estimate", ar1, "--data", "y.csv", "--no-search"]
    assert dsgekit.json(*words)["estimates"] == {"rho": 0.3}
    assert dsgekit.json(*words, "--set", "rho=0.6")["estimates"] == {"rho": 0.6}
    swapped = dsgekit.json(*words, "--method", "ml", "--fix", "rho=0.1", "--free", "stderr(e),0,1")
    assert swapped["estimates"] == {"stderr(e)": 0.1}
    assert swapped["loglik"] == approx(loglik(0.1))


@pytest.mark.parametrize("method", ["rwmh", "nuts", "smc"])
def test_samplers_agree_with_quadrature(dsgekit, ar1, method):
    grid = [step / 1000 for step in range(-990, 991)]
    weights = [math.exp(loglik(rho) + normal_log_density(rho, 0.5)) for rho in grid]
    mean = sum(rho * weight for rho, weight in zip(grid, weights)) / sum(weights)
    result = dsgekit.json("estimate", ar1, "--data", "y.csv", "--method", method, "--seed", 1,
                          "--draws", 1000, "--chains", 2, "--save-params", "draws.csv")
    assert result["posterior_mean"]["rho"] == approx(mean, abs=5 * result["mcse"]["rho"])
    assert {"posterior_sd", "ess", "rhat", "log_marginal_density"} <= set(result)
    bands = dsgekit.json("irf", ar1, "--posterior", "draws.csv", "--periods", 2)
    assert bands["irf"]["e"]["y"][1] == approx(0.1 * mean, abs=0.01)


def test_ctrl_c_keeps_the_draws_so_far(dsgekit, ar1):
    terminal, attached = pty.openpty()
    words = ["estimate", ar1, "--data", "y.csv", "--method", "rwmh", "--chains", "1",
             "--warmup", "100", "--draws", "100000", "--thin", "2000", "--save-params", "draws.csv"]
    with subprocess.Popen([dsgekit.program, *words], cwd=dsgekit.folder, stderr=attached,
                          stdout=subprocess.PIPE, text=True) as process:
        os.close(attached)
        shown = b""
        while b" left" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate(timeout=100)
    os.close(terminal)
    assert process.returncode == 130
    assert "posterior_mean" in output and "Complete: 0" in output
    assert (dsgekit.folder / "draws.csv").read_text().startswith("rho\n")


def test_stale_parameters_draw_a_warning_or_are_computed_again(dsgekit):
    model = dsgekit.write("m.mod", "var y; varexo e; parameters a b; a = 1; b = 2*a;"
                                   "model; y = b + e; end;")
    assert re.search(r"warning.*\bb\b", dsgekit("steady", model, "--set", "a=3").stderr)
    assert dsgekit.json("steady", model, "--set", "a=3")["steady_state"] == {"y": 2}
    assert dsgekit.json("steady", model, "--set", "a=3", "--reevaluate")["steady_state"] == {"y": 6}


@pytest.mark.parametrize("words, status, message", [
    ("", 2, "no command"),
    ("slove ar1.mod", 2, "did you mean 'solve'"),
    ("irf", 2, "needs a MODEL"),
    ("irf ar1.mod --peroids 4", 2, "did you mean --periods"),
    ("irf ar1.mod --periods", 2, "needs a value"),
    ("irf ar1.mod --periods many", 2, "whole number"),
    ("irf ar1.mod --set rho", 2, "NAME=VALUE"),
    ("loglik ar1.mod", 2, "--data FILE"),
    ("estimate ar1.mod --data y.csv --method gmm", 2, "'gmm'"),
    ("irf ar1.mod --set roh=1", 1, "'rho'"),
    ("irf absent.mod", 1, "absent.mod"),
    ("loglik ar1.mod --data us_quarterly.csv", 1, "no column 'y'"),
    ("irf ar1.mod --out y.csv/below", 1, "y.csv/below"),
    ("solve ar1.mod --set rho=2", 3, "root"),
    ("loglik ar1.mod --data y.csv --set stderr(e)=0", 3, "2000Q1"),
])
def test_exit_statuses(dsgekit, ar1, words, status, message):
    assert message in dsgekit(*words.split(), status=status).stderr


def test_out_writes_a_file_for_each_array(dsgekit, ar1):
    dsgekit("irf", ar1, "--periods", 2, "--out", "results")
    with open(dsgekit.folder / "results/irf.csv") as file:
        assert list(csv.reader(file)) == [["shock", "period", "y"], ["e", "1", "0.1"],
                                          ["e", "2", "0.05"]]


def test_the_example_of_every_command_works(dsgekit):
    lines = (dsgekit.folder / "ireland_2005.csv").read_text().splitlines(keepends=True)
    dsgekit.write("before.csv", "".join(lines[:-1]))
    commands = re.findall(r"(?m)^  (\w+) ", dsgekit("--help").stdout.split("Commands:")[1])
    assert {"solve", "irf", "moments", "loglik", "smooth", "forecast", "estimate", "var",
            "run"} <= set(commands)
    for command in commands:
        example = re.search(r"Example:\n  dsgekit (.*)", dsgekit(command, "--help").stdout)[1]
        assert example.startswith(command)
        assert dsgekit(*shlex.split(example), "--report", "page.html").stdout
