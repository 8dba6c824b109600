"""Charts draw the result's numbers, and summaries print."""
import io

import numpy as np
import pytest
from matplotlib import pyplot

import dsgekit


@pytest.fixture(autouse=True)
def close_figures():
    settings = dict(pyplot.rcParams)
    yield
    pyplot.close("all")
    assert dict(pyplot.rcParams) == settings


def drawn(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return figure


def artist(panel, label):
    return next(child for child in panel.get_children() if child.get_label() == label)


def heights(collection):
    return np.concatenate([path.vertices[:, 1] for path in collection.get_paths()])


def test_responses_with_bands(posterior):
    responses = posterior.irf(periods=6, max_points=40)
    panel = drawn(responses.plot(["x", "p"], scale={"p": 100})).axes[2]
    np.testing.assert_allclose(artist(panel, "Mean").get_ydata(), 100 * responses.irf["e"]["p"])
    edge = 100 * responses.irf_quantiles[0.95]["e"]["p"]
    assert heights(artist(panel, "90% interval")).max() == pytest.approx(edge.max())
    assert panel.get_ylabel() == "Price"
    with pytest.raises(dsgekit.ArgumentError, match="nonesuch"):
        responses.plot("nonesuch")


def test_a_fan_opens_from_the_data_as_they_were(model, data):
    sample = model.filter(data)
    forecast = sample.forecast(periods=4)
    sample.update([9, 9])
    panel = drawn(forecast.plot("x", history=8)).axes[0]
    history, mean = artist(panel, "History"), artist(panel, "Forecast")
    np.testing.assert_allclose(history.get_ydata(), data["x"][-8:])
    np.testing.assert_allclose(mean.get_xdata(), 2004.75 + np.arange(5) / 4)
    np.testing.assert_allclose(mean.get_ydata()[1:], forecast.mean["x"])


def test_stacked_bars_add_up_to_the_line(model, data):
    parts = model.filter(data).shock_decomposition()
    panel = drawn(parts.plot("p", first="1995Q1", last="1999Q4")).axes[0]
    total = sum(np.array([path.vertices[1, 1] - path.vertices[0, 1] for path in bars.get_paths()])
                for bars in panel.collections)
    np.testing.assert_allclose(total, data["p"]["1995Q1":"1999Q4"], atol=1e-12)
    np.testing.assert_allclose(artist(panel, "Total").get_ydata(), total, atol=1e-12)


def test_innovations_do_not_pass_for_the_series(model, data):
    figure = model.filter(data).run().plot(entry="innovations")
    assert [text.get_text() for text in figure.texts] == ["Innovations"]


def test_prior_against_posterior_and_traces(model, posterior):
    panel = drawn(posterior.plot()).axes[0]
    grid, density = artist(panel, "Prior").get_data()
    np.testing.assert_allclose(np.nan_to_num(density), model.prior_density("rho", grid))
    values, edges, _ = artist(panel, "Posterior").get_data()
    assert values @ np.diff(edges) == pytest.approx(1, abs=0.01)
    trace = artist(drawn(posterior.plot_traces("rho")).axes[0], "Chain 2")
    np.testing.assert_array_equal(trace.get_ydata(), posterior.draws[2]["rho"])


def test_the_posterior_of_a_file_has_its_priors(model, data, tmp_path):
    (tmp_path / "m.mod").write_text(model.text + "estimation(datafile=none, mh_replic=200);")
    posterior = dsgekit.run(tmp_path / "m.mod", data).estimation.posterior
    grid, density = artist(posterior.plot("rho").axes[0], "Prior").get_data()
    np.testing.assert_allclose(np.nan_to_num(density), model.prior_density("rho", grid), atol=0.03)
    assert "prior mean" in str(posterior.summary())


@pytest.mark.parametrize("make, panels", [
    (lambda m, d: m.fit(d), 6),
    (lambda m, d: m.priors(), 2),
    (lambda m, d: m.solve().variance_decomposition(), 3),
    (lambda m, d: m.solve().simulate(periods=1), 3),
    (lambda m, d: m.filter(d.to_numpy()).run(), 3),
    (lambda m, d: m.filter(d).counterfactual(shocks_off="e"), 3),
    (lambda m, d: m.filter(d.to_numpy()).conditional_forecast({"x": [1]}), 3),
    (lambda m, d: dsgekit.Filter(m, None).forecast(), 3),
    (lambda m, d: m.evaluate_forecasts(d), 2),
    (lambda m, d: dsgekit.var(d, draws=10), 4),
    (lambda m, d: m.match_responses(dsgekit.var(d, shocks="x", draws=10), model_shocks="e"), 2),
])
def test_every_other_chart_and_summary(model, data, make, panels):
    result = make(model, data)
    assert len(drawn(result.plot(title="Title")).axes) == panels
    assert result.summary().tables and "<table" in result.summary().as_html()
