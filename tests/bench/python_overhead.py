"""What Python adds to a Smets-Wouters evaluation. Prints one JSON object, in microseconds.

    python_overhead.py BUILD_FOLDER

The same point is evaluated through the package's callable, and by a loop in C that is compiled
here. Each figure is the least of many short runs, which take turns. The data are simulated.
"""
import ctypes
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

ROOT = Path(__file__).resolve().parents[2]
PERIODS, CALLS, ROUNDS = 160, 5, 600
LOOP = """
#include <dsgekit/dsgekit.h>
int repeat(dsge_objective_t *objective, const double *point, size_t n, double *gradient, int calls)
{
    double value = 0;
    int status = 0;
    while (calls-- > 0) {
        status |= dsge_objective_loglik(objective, point, n, &value, gradient, n, NULL);
    }
    return status;
}
"""


def compile_loop(library: Path) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        built = f"{folder}/loop.so"
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", f"-I{ROOT / 'include'}", "-o", built,
                        "-xc", "-", "-xnone", library], input=LOOP, text=True, check=True)
        return ctypes.CDLL(built).repeat


def compare(function: Callable[[Any], object], point: Any,
            loop: Callable[[], object]) -> dict[str, float]:
    in_python, in_c = [], []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        for _ in range(CALLS):
            function(point)
        middle = time.perf_counter()
        if loop() != 0:
            raise SystemExit("error: there is no likelihood at the point")
        in_c.append(time.perf_counter() - middle)
        in_python.append(middle - start)
    return {"c": round(1e6 * min(in_c) / CALLS, 2),
            "python": round(1e6 * min(in_python) / CALLS, 2),
            "added_percent": round(100 * (min(in_python) / min(in_c) - 1), 1)}


def main(build: Path) -> None:
    library = (build / "lib" / "libdsgekit.so").resolve()
    os.environ["DSGEKIT_LIBRARY"] = str(library)
    sys.path.insert(0, str(ROOT / "bindings" / "python"))
    import dsgekit

    model = dsgekit.Model("smets_wouters_2007")
    data = model.solve().simulate(periods=PERIODS, drop=100).variables
    loglik = model.objective(data).loglik
    point = model.get_values(estimated=True).to_numpy()
    gradient = point.copy()
    repeat = compile_loop(library)
    head = (loglik._handle.pointer, ctypes.c_void_p(point.ctypes.data), ctypes.c_size_t(len(point)))
    address = ctypes.c_void_p(gradient.ctypes.data)
    print(json.dumps({
        "loglik": compare(loglik, point, lambda: repeat(*head, None, CALLS)),
        "gradient": compare(loglik.value_and_gradient, point,
                            lambda: repeat(*head, address, CALLS))}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
