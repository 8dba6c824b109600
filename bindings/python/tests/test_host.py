"""Living with the interpreter: callbacks, signals, threads and the collector."""
import _thread
import gc
import itertools
import signal
import subprocess
import sys
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import dsgekit
import small

ENDLESS = {"draws": 10 ** 5, "thin": 100, "warmup": 100, "chains": 2}
# Chains take turns by the clock, so only with one does progress say that there are draws.
ONE_CHAIN = {**ENDLESS, "chains": 1}


class Trouble(Exception):
    pass


def test_a_steady_state_function_is_used_checked_and_undone(model):
    def calibrate(parameters, guess):
        parameters["mu"] = 7
        return {"x": 7}

    model.set_steady_state_function(calibrate)
    assert model.steady_state().parameters["mu"] == model.solve().steady_state["x"] == 7
    for function in (lambda *_: [1, 2, 3], lambda *_: None):
        model.set_steady_state_function(function)
        with pytest.raises(dsgekit.SteadyStateError):
            model.solve()
    model.set_steady_state_function(lambda *_: {"misspelt": 2})
    with pytest.raises(dsgekit.DataError, match="misspelt"):
        model.solve()
    model.set_steady_state_function(None)
    assert model.solve().steady_state["x"] == pytest.approx(2)


@pytest.mark.parametrize("calls, action", [
    (0, lambda m, d: m.solve()),
    (0, lambda m, d: m.objective(d).loglik([0.5])),
    (1, lambda m, d: m.objective(d).loglik.gradient([0.5])),
    (1, lambda m, d: m.filter(d).gradient()),
    (9, lambda m, d: m.fit(d)),
    (9, lambda m, d: m.fit(d, starts=4, threads=2)),
    (900, lambda m, d: m.objective(d).batch(np.full((1000, 1), 0.5), threads=3)),
    (200, lambda m, d: m.sample(d, "rwmh", threads=2, **ENDLESS)),
])
def test_what_a_callback_raises_comes_out(data, calls, action):
    count = itertools.count()

    def fail_once(parameters):
        if next(count) == calls:
            raise Trouble("mine")
        return small.transition(parameters)

    model = small.autoregression(fail_once)
    model.set_prior("rho", "beta", 0.5, 0.2)
    with pytest.raises(Trouble, match="mine"):
        action(model, data)
    assert np.isfinite(model.loglik(data))


def test_a_function_may_reject_a_point_and_use_the_package(data):
    def cautious(parameters):
        assert small.autoregression().solve().impact.shape == (2, 1)
        return small.transition(parameters) if parameters["rho"] < 0.6 else None

    loglik = small.autoregression(cautious).objective(data).loglik
    plain = small.autoregression().objective(data).loglik
    assert loglik([0.7]) == -np.inf
    assert loglik.value_and_gradient([0.5]) == plain.value_and_gradient([0.5])
    assert plain.gradient([0.5])[0] == pytest.approx((plain([0.5001]) - plain([0.4999])) / 2e-4)


def test_progress_reports_cancels_and_raises(model, data, capsys):
    with pytest.raises(dsgekit.Cancelled) as caught:
        model.sample(data, progress=lambda stage, done, _: stage == "sampling" and done > 2000,
                     **ONE_CHAIN)
    assert caught.value.partial["complete"] == 0 and len(caught.value.partial.draws) > 0
    with pytest.raises(ZeroDivisionError):
        model.fit(data, progress=lambda *_: 1 / 0)
    assert capsys.readouterr().err == ""
    model.sample(data, draws=20, warmup=20, progress=True)
    assert capsys.readouterr().err.startswith("\r")


def test_ctrl_c_keeps_the_draws_so_far(root):
    script = f"""
import sys; sys.path.insert(0, {str(root / "bindings/python/tests")!r})
import signal, dsgekit, small
signal.signal(signal.SIGINT, signal.default_int_handler)
told = []
def tell(stage, done, total):
    if stage == "sampling" and done > 3e4 and not told:
        told.append(print("ready", flush=True))
try:
    dsgekit.Model.from_text(small.TEXT).sample(small.data(), "rwmh", progress=tell, **{ONE_CHAIN})
except KeyboardInterrupt as stop:
    print(len(stop.partial.draws), stop.partial.params["rho"], stop.partial.summary().notes[0])
assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
"""
    with subprocess.Popen([sys.executable, "-B", "-W", "ignore", "-c", script], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            time.sleep(0.05)
            child.send_signal(signal.SIGINT)
            output, errors = child.communicate(timeout=60)
        finally:
            child.kill()
    assert (child.returncode, errors) == (0, "")
    draws, rho, note = output.split(" ", 2)
    assert int(draws) > 100 and 0.5 < float(rho) < 0.99 and "stopped" in note


def test_a_signal_stops_a_call_that_shows_no_progress(model, data):
    def ring(number, frame):
        raise Trouble

    previous = signal.signal(signal.SIGALRM, ring)
    try:
        objective = model.objective(data)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(Trouble):
            objective.sample(progress=False, threads=2, **ENDLESS)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def test_ctrl_c_stops_an_executor_of_threads(model, data):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), ThreadPoolExecutor(2) as executor:
            model.sample(data, executor=executor, progress=lambda *_: _thread.interrupt_main(),
                         **ENDLESS)
    finally:
        signal.signal(signal.SIGINT, previous)


def test_objects_outlive_each_other_in_any_order(data):
    frame = data[["x"]].reset_index(drop=True)
    expected = small.autoregression().loglik(frame)
    uses = {"model": lambda model: model.loglik(frame),
            "filter": lambda sample: sample.loglik(),
            "objective": lambda objective: objective.batch().loglik[0],
            "density": lambda density: density([0.5])}
    for order in itertools.permutations(uses):
        def function(parameters):
            return small.transition(parameters)

        watched, table = weakref.ref(function), dsgekit.Data(frame)
        alive = {"model": small.autoregression(function)}
        alive["filter"] = alive["model"].filter(table)
        alive["objective"] = dsgekit.Objective(alive["filter"])
        alive["density"] = alive["objective"].loglik
        del function, table
        for name in order:
            del alive[name]
            gc.collect(1)
            assert all(abs(uses[kind](alive[kind]) - expected) < 1e-9 for kind in alive)
    gc.collect()
    assert watched() is None


def test_a_finalizer_that_comes_too_late_gets_an_error():
    outcomes = []

    class Late:
        def __del__(self):
            try:
                outcomes.append(self.solution.irf(periods=1).irf.size > 0)
            except dsgekit.ArgumentError:
                outcomes.append("refused")

    solution = dsgekit.Model("nk_linear").solve()
    late = Late()
    late.solution, late.cycle = solution, late
    del solution, late
    gc.collect()
    assert outcomes in ([True], ["refused"])


def test_a_callback_may_change_what_the_call_is_reading(model, data):
    sample = model.filter(data)
    expected = sample.smooth()

    def meddle(*_):
        model["rho"] = 0.1
        sample.update([1, 1])

    assert sample.smooth(progress=meddle) == expected and len(sample) > 60


def test_threads_may_share_a_density_and_a_filter(model, data):
    loglik, sample = model.objective(data).loglik, model.filter(data)
    points = np.column_stack([np.linspace(0, 0.9, 400), np.full(400, 0.5)])

    def evaluate(point):
        return loglik(point), loglik.gradient(point)[0], sample.loglik()

    with ThreadPoolExecutor(4) as executor:
        assert list(executor.map(evaluate, points)) == list(map(evaluate, points))
