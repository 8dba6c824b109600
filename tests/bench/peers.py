"""Dynare and statsmodels on a case, each at the fastest of its settings."""
import re
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.tsa.statespace import kalman_filter

from cases import Case

SECONDS_FOR_EACH_SETTING = 1.0


@dataclass
class Timing:
    seconds: float
    loglik: float
    setting: str


def fastest(timings: list[Timing], wanted: float) -> Timing:
    """Return the fastest timing that gives our likelihood. Both peers freeze their gain early."""
    right = [timing for timing in timings if abs(timing.loglik - wanted) <= 1e-6 * abs(wanted)]
    if not right:
        raise SystemExit(f"error: the likelihood is {wanted}, but a peer has {timings}")
    return min(right, key=lambda timing: timing.seconds)


def run_dynare(case: Case, call: str, compiled: bool) -> list[Timing]:
    """Run a function of this folder on the case's model, and read the lines that it prints."""
    text = re.sub(r"(?m)^model(\((.*)\))?;", r"model(use_dll,\2);", case.text).replace(",);", ");")
    commands = "stoch_simul(order=1, irf=0, nomoments, noprint, nograph);\n"
    (case.folder / "peer.mod").write_text((text if compiled else case.text) + commands,
                                          encoding="latin-1")
    script = f"addpath('{Path(__file__).parent}'); dynare peer nostrict nolog; {call}"
    done = subprocess.run(["octave", "--no-gui", "--quiet", "--eval", script], cwd=case.folder,
                          capture_output=True, text=True, errors="replace")
    found = re.findall(r"(?m)^timing (\S+) (\S+) (.*)$", done.stdout)
    if not found:
        raise SystemExit(f"error: Dynare failed on {case.name}:\n{done.stdout}{done.stderr}")
    return [Timing(float(seconds), float(loglik), setting + ", use_dll" * compiled)
            for seconds, loglik, setting in found]


def dynare(case: Case, call: str) -> list[Timing]:
    choices = [False, True] if shutil.which("mkoctfile") else [False]
    return [timing for compiled in choices for timing in run_dynare(case, call, compiled)]


def state_space(case: Case) -> kalman_filter.KalmanFilter:
    """Return our solution at the first point, over the states and the observables."""
    solved = case.ask("solve", "--params", "first.csv")
    lagged = [name.removesuffix("(-1)") for name in solved["transition"]]
    names = lagged + [name for name in case.observables if name not in lagged]
    transition = np.zeros((len(names), len(names)))
    transition[:, :len(lagged)] = pd.DataFrame(solved["transition"]).loc[names]
    impact = pd.DataFrame(solved["impact"]).loc[names]
    model = kalman_filter.KalmanFilter(len(case.observables), len(names), impact.shape[1])
    model.bind(np.ascontiguousarray(pd.read_csv(case.folder / "data.csv")))
    model["design"] = np.eye(len(names))[[names.index(name) for name in case.observables]]
    model["obs_intercept"] = np.array([solved["steady_state"][name] for name in case.observables])
    model["transition"], model["selection"] = transition, impact.to_numpy()
    model["state_cov"] = pd.DataFrame(solved["shock_covariance"]).to_numpy()
    model.initialize_stationary()
    # The filter alone: its start is worked out once, outside the timing.
    model.initialize_known(*model.initialization(model=model)[::2])
    return model


def statsmodels(case: Case) -> list[Timing]:
    timings = []
    conventional = kalman_filter.FILTER_CONVENTIONAL
    for setting, method in [("conventional", conventional),
                            ("univariate", kalman_filter.FILTER_UNIVARIATE),
                            ("Chandrasekhar", conventional | kalman_filter.FILTER_CHANDRASEKHAR)]:
        model = state_space(case)
        model.set_filter_method(method)
        try:
            loglik = model.loglike()
        except RuntimeError:  # Chandrasekhar recursions take no gaps
            continue
        times: list[float] = []
        while sum(times) < SECONDS_FOR_EACH_SETTING:
            start = time.perf_counter()
            model.loglike()
            times.append(time.perf_counter() - start)
        timings.append(Timing(min(times), loglik, setting))
    return timings
