"""Work that is shared out equals work done in one process, bit for bit."""
import os
import warnings
from concurrent.futures import ThreadPoolExecutor

import dask
import psutil
import pytest
from distributed import Client, Nanny, Scheduler, SpecCluster

import dsgekit

LOOPBACK = "127.0.0.1"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    # Even with no dashboard each node has an HTTP port, which LocalCluster opens to every network.
    node = {"host": LOOPBACK, "protocol": "tcp", "dashboard": False,
            "dashboard_address": f"{LOOPBACK}:0"}
    scheduler = {"cls": Scheduler, "options": {**node, "port": 0}}
    worker = {"cls": Nanny, "options": {**node, "nthreads": 1, "memory_limit": 0}}
    settings = {"distributed.scheduler.http.routes": [], "distributed.worker.http.routes": [],
                "temporary-directory": str(tmp_path_factory.mktemp("dask"))}
    with dask.config.set(settings), SpecCluster({1: worker, 2: worker}, scheduler) as cluster, \
            Client(cluster) as client:
        client.wait_for_workers(2, timeout=100)
        yield client


@pytest.fixture(scope="module", params=["threads", "dask"])
def executor(request):
    if request.param == "dask":
        yield request.getfixturevalue("client").get_executor(pure=False)
    else:
        with ThreadPoolExecutor(2) as pool:
            yield pool


def test_the_cluster_is_two_other_processes_on_loopback(client):
    workers = set(client.run(os.getpid).values())
    assert len(workers) == 2 and os.getpid() not in workers
    for process in map(psutil.Process, [os.getpid(), *workers]):
        assert {link.laddr.ip for link in process.connections("tcp")} == {LOOPBACK}


def outcome(run, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = run(**options)
    return result, {str(one.message) for one in caught if one.category is dsgekit.DsgeWarning}


@pytest.mark.parametrize("method", ["nuts", "rwmh", "smc"])
def test_chains(model, data, executor, method):
    model["corr(e,u)"] = 0.1
    options = {"data": data, "method": method, "draws": 100, "chains": 3, "seed": 5}
    shared, messages = outcome(model.sample, executor=executor, **options)
    assert (shared, messages) == outcome(model.sample, **options)
    assert shared.model["corr(e,u)"] == 0.1


def test_each_chain_has_its_own_checkpoint(model, data, executor, tmp_path):
    options = {"draws": 20, "warmup": 50, "chains": 2}
    shared = model.sample(data, executor=executor, checkpoint=tmp_path / "run", **options)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["run.1", "run.2"]
    assert shared == model.sample(data, **options)


def test_starts(ireland, executor):
    options = {"data": ireland[:60], "starts": 3, "seed": 2, "max_evaluations": 300}
    fit = dsgekit.Model("ireland_2005").fit
    assert outcome(fit, executor=executor, **options) == outcome(fit, **options)


def test_starts_of_matching(model, data, executor):
    target = dsgekit.var(data, lags=1, shocks="x", periods=8, draws=20, keep_draws=True)
    options = {"model_shocks": "e", "starts": 4}
    assert (model.match_responses(target, executor=executor, **options)
            == model.match_responses(target, **options))


def test_out_of_sample_estimations(model, data, executor):
    options = {"reestimate": "mode", "reestimate_every": 4, "lags": 1}
    for table in (data, data.reset_index(drop=True)):
        assert (model.evaluate_forecasts(table, executor=executor, **options)
                == model.evaluate_forecasts(table, **options))


def test_failures_come_back(model, data, executor):
    model.estimate_parameter("beta", 3, 0, 4)
    shared = model.fit(data, "ml", starts=3, executor=executor)
    assert shared.params.equals(model.fit(data, "ml", starts=3).params)
    assert shared.search.value.isna().tolist() == [True, False, False]
    with pytest.raises(dsgekit.IndeterminacyError, match="starting values"):
        model.fit(data, "ml", executor=executor)
    with pytest.raises(dsgekit.ModelError, match="no prior"):
        model.sample(data, executor=executor)
    with pytest.raises(dsgekit.OptionError, match="executor"):
        model.sample(data, chain=1, executor=executor)
