"""The models, data and parameter points of the benchmark."""
import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

EXAMPLES = Path(__file__).resolve().parents[2] / "docs" / "examples"
QUARTERS = 160


@dataclass
class Case:
    """A folder with model.mod, data.csv and points.csv, which every contestant reads."""
    name: str
    folder: Path
    command: Path

    def ask(self, *words: str) -> Any:
        done = subprocess.run([self.command, words[0], "model.mod", *words[1:], "--json"],
                              cwd=self.folder, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(done.stderr)
        return json.loads(done.stdout)

    @property
    def text(self) -> str:
        return (self.folder / "model.mod").read_text(encoding="latin-1")

    @property
    def observables(self) -> list[str]:
        return str(re.findall(r"(?m)^varobs(.*?);", self.text, re.S)[0]).split()


def before_commands(text: str) -> str:
    """Cut a model file at its first computing command."""
    return re.split(r"(?mi)^[ \t]*(?:stoch_simul|estimation)\b", text)[0]


def countries(count: int) -> str:
    """A world of New Keynesian economies with ten variables each, all tied by trade."""
    names = "y c pi r w n a g u dy".split()
    shocks = "ea eg eu er".split()
    estimated = {"habit": 0.5, "kappa": 0.1, "phi": 1.8, "inertia": 0.7, "rho": 0.8}
    everyone = range(count)
    lines = ["var " + " ".join(f"{name}{i}" for i in everyone for name in names) + ";",
             "varexo " + " ".join(f"{name}{i}" for i in everyone for name in shocks) + ";",
             "parameters " + " ".join(estimated) + ";",
             *(f"{name} = {value};" for name, value in estimated.items()), "model(linear);"]
    for i in everyone:
        left, right, far = (i - 1) % count, (i + 1) % count, (i + count // 2) % count
        own = 0.9 + 0.2 * i / count
        lines += [
            f"c{i} = (habit*c{i}(-1) + c{i}(+1) - (1 - habit)*(r{i} - pi{i}(+1)))/(1 + habit);",
            f"y{i} = 0.7*c{i} + 0.05*(c{left} + c{right}) + 0.1*y{far}(-1) + g{i};",
            f"n{i} = y{i} - a{i};",
            f"w{i} = 0.6*w{i}(-1) + 0.4*(c{i} + n{i});",
            f"pi{i} = 0.7*pi{i}(+1) + 0.25*pi{i}(-1) + 0.02*pi{right}"
            f" + {own:.4f}*kappa*(w{i} - a{i}) + u{i};",
            f"r{i} = inertia*r{i}(-1) + (1 - inertia)*(phi*pi{i} + 0.2*y{i}) + er{i};",
            f"a{i} = {own:.4f}*rho*a{i}(-1) + ea{i};",
            f"g{i} = 0.7*g{i}(-1) + eg{i};",
            f"u{i} = 0.4*u{i}(-1) + eu{i};",
            f"dy{i} = y{i} - y{i}(-1);"]
    return "\n".join([
        *lines, "end;", "shocks;",
        *(f"var {name}{i}; stderr 0.3;" for i in everyone for name in shocks), "end;",
        "varobs " + " ".join(f"dy{i} pi{i} r{i}" for i in everyone) + ";", "estimated_params;",
        *(f"{name}, {value}, 0, 5;" for name, value in estimated.items()), "end;", ""])


def with_model(name: str, text: str, scratch: Path, command: Path) -> Case:
    case = Case(name, Path(scratch, re.sub(r"\W+", "_", name)), command)
    case.folder.mkdir()
    (case.folder / "model.mod").write_text(before_commands(text), encoding="latin-1")
    return case


def add_data(case: Case, data: pd.DataFrame | None, periods: int = QUARTERS,
             gaps: bool = False) -> Case:
    """Write the data, simulated if none are given, and points around the calibration."""
    random = np.random.default_rng(1)
    if data is None:
        simulated = case.ask("simulate", "--periods", str(periods), "--drop", "100",
                             "--variables", ",".join(case.observables))
        data = pd.DataFrame(simulated["variables"])
    data = data[case.observables].reset_index(drop=True)
    if gaps:
        pattern = random.random((QUARTERS, data.shape[1])) < 0.05
        data = data.mask(np.tile(pattern, (periods // QUARTERS, 1)))
        data.iloc[-1, 1:] = data.iloc[-2, 4:] = np.nan
    data.to_csv(case.folder / "data.csv", index=False, na_rep="NaN", float_format="%.17g")
    start = case.ask("describe")
    centre = pd.Series({
        name: start["parameters"].get(name) if name in start["parameters"]
        else start["shock_covariance"][name[7:-1]][name[7:-1]] ** 0.5
        for name in start["initial"]})
    count = 16 if len(case.observables) < 20 else 2
    shifts = 1 + 1e-3 * random.uniform(-1, 1, (count, len(centre)))
    points = pd.DataFrame(shifts * centre.to_numpy(), columns=centre.index)
    points.to_csv(case.folder / "points.csv", index=False, float_format="%.17g")
    points[:1].to_csv(case.folder / "first.csv", index=False, float_format="%.17g")
    return case
