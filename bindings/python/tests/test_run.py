"""A file's own commands."""
import numpy as np
import pytest

import dsgekit
import small

COMMANDS = """
stoch_simul(order=1, irf=4) p;
estimation(datafile=book, mh_replic=0, smoother, forecast=3);
shock_decomposition;
stoch_simul(order=1, irf=4) p;
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "small.mod").write_text(small.TEXT + COMMANDS)
    return tmp_path / "small.mod"


def test_commands_run_in_order_on_the_tables_given(path, model, data):
    done = dsgekit.run(path, data, params={"beta": 0.25})
    model["beta"] = 0.25
    fit = model.fit(data)
    assert list(done) == ["stoch_simul", "estimation", "shock_decomposition", "stoch_simul_2"]
    assert done.stoch_simul.responses.irf["e"]["p"][0] == pytest.approx(0.5 / 0.8)
    np.testing.assert_allclose(done.estimation.mode.params, fit.params, rtol=1e-6)
    np.testing.assert_allclose(done.stoch_simul_2.responses.irf["e"]["p"],
                               fit.irf(periods=4).irf["e"]["p"], rtol=1e-6)
    assert isinstance(done.shock_decomposition, dsgekit.ShockDecomposition)
    assert "Posterior mode" in str(done.estimation.mode.summary()) and str(done.summary())
    (name, file), = dsgekit.run_files(path).items()
    assert file.role == "datafile"
    assert dsgekit.run(path, files={name: data}, params={"beta": 0.25}) == done
    with pytest.raises(dsgekit.ArgumentError, match="book"):
        dsgekit.run(path, files={"other": data})


def test_a_failure_keeps_what_was_done(path):
    with pytest.raises(dsgekit.FileError, match="book") as caught:
        dsgekit.run(path)
    assert caught.value.partial.stoch_simul.responses.irf.shape == (4, 2)
