"""What is stored opens again, now and in later releases."""
import copy
import gc
import pickle
import pickletools
from pathlib import Path

import pytest

import dsgekit
import small
import stored
from dsgekit import _stored

FIXTURES = Path(__file__).parent / "fixtures"


def test_things_that_are_pickled_apart_work_together_once_the_originals_are_gone():
    things = stored.things()
    expected = stored.figures(things)
    pickles = {name: pickle.dumps(thing) for name, thing in things.items()}
    for name, thing in things.items():
        if isinstance(thing, dsgekit.Result):
            again = pickle.loads(pickles[name])
            assert again == thing and type(again) is type(thing)
    source = things["model"]._version.source._recipe["identity"]
    del things, thing, again
    gc.collect()
    assert source not in dsgekit._source._alive
    assert stored.figures({name: pickle.loads(text) for name, text in pickles.items()}) == expected


@pytest.mark.parametrize("version", range(1, _stored.FORMAT + 1))
def test_each_released_format_opens(version):
    things, figures = pickle.loads((FIXTURES / f"format_{version}.pickle").read_bytes())
    assert stored.figures(things) == pytest.approx(figures, rel=1e-9)
    assert {type(thing).__name__ for thing in things.values()} == {
        name for name in _stored._classes if name in dsgekit.__all__}
    for thing in things.values():
        assert repr(thing) and (not hasattr(thing, "summary") or str(thing.summary()))


def test_a_pickle_names_nothing_of_numpy_or_pandas():
    texts = {argument for _, argument, _ in pickletools.genops(pickle.dumps(stored.things()))
             if isinstance(argument, str)}
    assert {text for text in texts if text.startswith(("numpy", "pandas", "dsgekit"))} == {
        "dsgekit._stored"}


def test_a_later_format_is_refused(model, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(_stored, "FORMAT", _stored.FORMAT + 1)
        text = pickle.dumps(model)
    with pytest.raises(dsgekit.DataError, match="later dsgekit"):
        pickle.loads(text)


def test_a_model_needs_none_of_its_files(tmp_path):
    part = "// caf\xe9\n" + small.TEXT.replace("0.8", "@{R}")
    (tmp_path / "part.mod").write_text(part, encoding="latin-1")
    (tmp_path / "main.mod").write_text('@#include "part.mod"\n')
    text = pickle.dumps(dsgekit.Model(tmp_path / "main.mod", defines={"R": 0.3}, reevaluate=True))
    for path in tmp_path.iterdir():
        path.unlink()
    gc.collect()
    model = pickle.loads(text)
    assert model["rho"] == 0.3
    model["rho"] = 0.5
    assert model["half"] == 0.25


def test_a_loop_of_assignments_does_not_grow_the_pickle(model):
    sizes = set()
    for step in range(50):
        model.update(mu=step, beta=step / 100)
        model.set_values([step / 100, 1], estimated=True)
        sizes.add(len(pickle.dumps(model)))
    assert len(sizes) == 1
    assert copy.deepcopy(model).params.equals(model.params)


def test_errors_pickle_with_their_status(model):
    model["beta"] = 2
    with pytest.raises(dsgekit.IndeterminacyError) as caught:
        model.solve()
    again = pickle.loads(pickle.dumps(caught.value))
    assert (again.status, str(again)) == ("indeterminate", str(caught.value))
