"""Times dsgekit beside Dynare and statsmodels in one run, and prints Markdown tables."""
import argparse
import json
import os
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

import pandas as pd

import cases
import peers
from cases import Case

PARTS = ["likelihood", "countries", "solve", "scaling", "samplers", "python"]
LIBRARIES = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH") or "")
BLAS = {"reference": f"{LIBRARIES}/blas:{LIBRARIES}/lapack",
        "OpenBLAS": f"{LIBRARIES}/openblas-pthread"}

# Dynare's chains are too slow to run to convergence here. On Smets-Wouters with lik_init=2, its
# smallest effective sample size was 92 in 64,800 kept draws.
DYNARE_ESS_A_DRAW = 92 / 64800


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.3g} µs"
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


class Bench:
    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self.arguments = arguments
        self.build: Path = arguments.build.resolve()
        self.command = self.build / "bindings/cli/dsgekit"
        self.scratch = scratch

    def case(self, name: str, text: str) -> Case:
        return cases.with_model(name, text, self.scratch, self.command)

    def catalog(self, name: str) -> str:
        return subprocess.check_output([self.command, "catalog", name], text=True)

    def smets_wouters(self, name: str, periods: int = cases.QUARTERS, gaps: bool = False) -> Case:
        path = self.arguments.smets_wouters_data
        data = pd.read_csv(path)[-periods:] if path and periods == cases.QUARTERS else None
        case = self.case(name, self.catalog("smets_wouters_2007"))
        return cases.add_data(case, data, periods, gaps)

    def ours(self, case: Case, blas: str = "reference") -> dict[str, float]:
        has_data = (case.folder / "data.csv").exists()
        words = ["likelihood", "model.mod", "data.csv", "points.csv"]
        lines = subprocess.check_output(
            [self.build / "tests/bench/timer", *(words if has_data else ["solve", "model.mod"])],
            cwd=case.folder, text=True, env={**os.environ, "LD_LIBRARY_PATH": BLAS[blas]})
        return {name: float(value) for name, value in map(str.split, lines.splitlines())}

    def compare(self, title: str, entries: list[tuple[Case, str]]) -> list[dict[str, float]]:
        table(title, "Case", "Our BLAS", "dsgekit", "Dynare", "Ratio", "statsmodels' filter",
              "Ratio")
        results = []
        for case, blas in entries:
            ours = self.ours(case, blas)
            cells = [case.name, blas, duration(ours["whole"])]
            for timings in (peers.dynare(case, "time_likelihood(false)"), peers.statsmodels(case)):
                peer = peers.fastest(timings, ours["loglik"])
                cells += [f"{duration(peer.seconds)} ({peer.setting})",
                          f"{peer.seconds / ours['whole']:.1f}×"]
            row(*cells)
            results.append(ours)
        steps = ["assemble", "solve", "start", "recursion"]
        table("Its steps", "Case", *map(str.capitalize, steps), "With the gradient, in likelihoods",
              "Two threads", "Handles")
        for (case, _), ours in zip(entries, results):
            row(case.name, *(duration(ours[step]) for step in steps),
                f"{ours['gradient'] / ours['whole']:.1f}",
                f"{ours['two_threads']:.2f}×" if "two_threads" in ours else "",
                f"{ours['heap'] / 2 ** 20:.2f} MiB")
        return results

    def likelihood(self) -> None:
        ireland = cases.add_data(self.case("Ireland", self.catalog("ireland_2005")),
                                 pd.read_csv(cases.EXAMPLES / "ireland_2005.csv"))
        chosen = [ireland, self.smets_wouters("Smets-Wouters"),
                  self.smets_wouters("Smets-Wouters with gaps", gaps=True)]
        self.compare("From parameters to likelihood", [(case, "reference") for case in chosen])

    def countries(self) -> None:
        worlds = [cases.add_data(self.case(f"{10 * count} variables", cases.countries(count)), None)
                  for count in (5, 15, 50)]
        self.compare("A multi-country model", [(world, "OpenBLAS") for world in worlds])

    def solve(self) -> None:
        table("Solving alone, both on OpenBLAS", "Model", "Variables", "dsgekit",
              "Dynare's resol", "Ratio", "Our peak memory")
        texts = {path.stem: path.read_text(encoding="latin-1") for path in self.arguments.models}
        for name, text in {**texts, "70 countries": cases.countries(70)}.items():
            case = self.case(name, text)
            ours = self.ours(case, "OpenBLAS")
            seconds = min(timing.seconds for timing in peers.dynare(case, "time_resol()"))
            row(name, f"{ours['variables']:.0f}", duration(ours["whole"]), duration(seconds),
                f"{seconds / ours['whole']:.1f}×", f"{ours['resident'] / 2 ** 20:.0f} MiB")

    def scaling(self) -> None:
        table("Ten times the periods, on Smets-Wouters", "Case", "160", "1,600", "Ratio",
              "Growth of the handles", "Growth of the data")
        for gaps in (False, True):
            short, long = (self.ours(self.smets_wouters(f"{periods} {gaps}", periods, gaps))
                           for periods in (cases.QUARTERS, 10 * cases.QUARTERS))
            row("With gaps" if gaps else "Complete", duration(short["whole"]),
                duration(long["whole"]), f"{long['whole'] / short['whole']:.1f}×",
                f"{long['heap'] - short['heap']:.0f} B", f"{9 * cases.QUARTERS * 7 * 8} B")

    def samplers(self) -> None:
        case = self.smets_wouters("samplers")
        draw = peers.fastest(peers.dynare(case, "time_likelihood(true)"),
                             self.ours(case)["loglik"]).seconds
        table("Sampling Smets-Wouters at the defaults, mode search and warm-up included",
              "Sampler", "Time", "Draws a second", "Ratio", "Smallest ESS", "A second", "Ratio")
        row("Dynare's Metropolis", "", f"{1 / draw:.0f}", "", "", f"{DYNARE_ESS_A_DRAW / draw:.3f}",
            "")
        os.environ["LD_LIBRARY_PATH"] = BLAS["reference"]
        for method in ("rwmh", "nuts"):
            start = time.perf_counter()
            fit = case.ask("estimate", "--data", "data.csv", "--method", method)
            seconds = time.perf_counter() - start
            ess = min(fit["ess"].values())
            rate = sum(fit["evaluations"]) / seconds
            row(method, duration(seconds),
                *([f"{rate:.0f}", f"{rate * draw:.0f}×"] if method == "rwmh" else ["", ""]),
                f"{ess:.0f}", f"{ess / seconds:.1f}",
                f"{ess / seconds * draw / DYNARE_ESS_A_DRAW:.0f}×")
        os.environ["LD_LIBRARY_PATH"] = BLAS["OpenBLAS"]

    def python(self) -> None:
        script = Path(__file__).with_name("python_overhead.py")
        measured = json.loads(subprocess.check_output([sys.executable, script, self.build]))
        table("What calling from Python adds, on Smets-Wouters", "Call", "Added")
        for name, figures in measured.items():
            row(name, f"{figures['added_percent']}%")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--smets-wouters-data", type=Path, metavar="CSV",
                        help="the authors' data; by default the data are simulated")
    parser.add_argument("--models", nargs="+", type=Path, default=[], metavar="MOD",
                        help="further model files to solve")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments, Path(scratch))
        for part in arguments.only:
            getattr(bench, part)()


if __name__ == "__main__":
    main()
