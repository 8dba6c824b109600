"""The likelihood, history and forecasts."""
import numpy as np
import pandas as pd
import pytest

import dsgekit
import small


def test_a_filter_follows_its_model_or_takes_a_solution(model, data):
    sample, earlier = model.filter(data), model.solve()
    model["rho"] = 0.3
    assert sample.loglik() == pytest.approx(small.loglik(data, rho=0.3))
    assert sample.loglik(earlier) == pytest.approx(small.loglik(data))
    assert sample.run().loglik_by_period.sum() == pytest.approx(sample.loglik())
    slope = (small.loglik(data, 0.3 + 1e-6) - small.loglik(data, 0.3 - 1e-6)) / 2e-6
    assert sample.gradient()["rho"] == pytest.approx(slope, rel=1e-6)
    with pytest.raises(dsgekit.ArgumentError):
        sample.loglik(dsgekit.Model("nk_linear").solve())


def test_a_loglinear_file_gets_a_loglinear_solution():
    model = dsgekit.Model.from_text(
        "var y; varexo e; model; log(y) = 1 + e; end; initval; y = 2; end;"
        "shocks; var e = 1; end; varobs y; estimation(datafile=none, loglinear);")
    logs = np.array([0.5, 1.5, 3])
    for sample in (model.filter(np.exp(logs)), model.filter(logs, logdata=True)):
        assert sample.loglik() == pytest.approx(small.normal(logs - 1, 1).sum())
        assert dsgekit.Objective(sample).loglik([]) == pytest.approx(sample.loglik())


def test_starts_and_scales(model, data):
    sample, state = model.filter(data), model.solve().states[0]
    first, rest = data["x"].iloc[0] - 2, small.loglik(data)
    rest -= small.normal(first, 0.5 / 0.6)
    mean, covariance = pd.Series({state: 3.0}), pd.DataFrame(0.0, [state], [state])
    sample.set_start(mean, covariance)
    assert sample.loglik() == pytest.approx(rest + small.normal(first - 0.8, 0.5))
    assert model.loglik(data, start_mean=mean, start_covariance=covariance) == sample.loglik()
    sample.scale_shock("e", data.index[0], 1, 4)
    assert sample.loglik() == pytest.approx(rest + small.normal(first - 0.8, 2))


def test_updates_and_news(model, data):
    before = model.filter(data[:-2])
    after = before.copy()
    for table in (data, data.to_timestamp(), data.set_axis(data.index.astype(str), axis=0)):
        with pytest.raises(dsgekit.DataError, match="next period is 2004Q3"):
            after.update(table.iloc[-1])
        after.copy().update(table.iloc[-2])
    with pytest.raises(dsgekit.DataError, match="'z'"):
        after.update({"z": 1})
    after.update(data[["p", "x"]].iloc[-2])
    step = after.update({"x": 5})
    assert (len(before), len(after)) == (58, 60) and step.updated.index[0] == data.index[-1]
    whole = data.copy()
    whole.iloc[-1] = 5, np.nan
    assert step["loglik"] == pytest.approx(model.loglik(whole))
    news = after.news(before)
    total = news.array("news").sel(variable="x").to_pandas().sum(axis=1)
    np.testing.assert_allclose(news.previous["x"] + total, news.current["x"])
    assert len(dsgekit.Filter(model, None)) == 0


def test_history(model, data):
    sample, x = model.filter(data), data["x"] - 2
    np.testing.assert_allclose(sample.smooth().shocks["e"][1:], (x - 0.8 * x.shift())[1:])
    draws = sample.simulation_smoother(draws=3, seed=1).array("variables")
    np.testing.assert_allclose(draws.sel(variable="x", draw=2), data["x"])
    parts = sample.shock_decomposition(groups={"it's all": ["e", "u"]})
    total = parts.contributions["it's all"] + parts.initial + parts.baseline
    np.testing.assert_allclose(total["p"], data["p"], atol=1e-12)
    quiet = sample.counterfactual(shocks_off="u", first_period=data.index[30]).variables["p"]
    np.testing.assert_allclose(quiet, data["p"].where(data.index < data.index[30], x / 0.6),
                               atol=1e-12)
    other = model.copy()
    other["beta"] = 0
    flat = sample.counterfactual(other.solve(), shocks_off=["u"]).variables["p"]
    np.testing.assert_allclose(flat, x, atol=1e-12)


def test_forecasts(model, data):
    sample, last = model.filter(data), data["x"].iloc[-1] - 2
    forecast = sample.forecast(periods=3, quantiles=[0.025, 0.975])
    np.testing.assert_allclose(forecast.mean["x"], 2 + last * 0.8 ** np.arange(1, 4))
    assert forecast.quantiles.loc["2005Q1", (0.975, "x")] == pytest.approx(2 + 0.8 * last + 0.98,
                                                                           abs=1e-4)
    for conditions in ({"x": [np.nan, 4], "p": [1]},
                       {"x": {"2005Q2": 4}, "p": {"2005Q1": 1}},
                       pd.DataFrame({"x": [np.nan, 4], "p": [1, np.nan]}, forecast.mean.index[:2])):
        mean = sample.conditional_forecast(conditions).mean
        assert (mean.loc["2005Q2", "x"], mean.loc["2005Q1", "p"]) == pytest.approx((4, 1))
    one = pd.DataFrame({"x": [4.0]}, forecast.mean.index[2:])
    assert sample.conditional_forecast(one).mean.loc["2005Q3", "x"] == pytest.approx(4)
    soft = sample.conditional_forecast({"x": [4]}, {"x": [0.5]}).mean["x"].iloc[0]
    assert soft == pytest.approx((4 + 2 + 0.8 * last) / 2)
    mixed = sample.forecast_draws({"rho": [0.2, 0.6]}).mean["x"].iloc[0]
    assert mixed == pytest.approx(2 + 0.4 * last)
    held = sample.forecast_draws({"rho": [0.2, 0.6]}, {"x": [4]}, concurrent=True).mean["x"]
    assert list(held[:2]) == pytest.approx([4, 2 + 0.4 * 2])
    assert sample.bands({"rho": [0.2, 0.6]}, "forecast").mean["x"].iloc[0] == pytest.approx(mixed)


def test_numbered_conditions_are_not_moved_to_other_periods(model, data):
    sample = model.filter(data.reset_index(drop=True))
    path = pd.Series([np.nan, 4], [60, 61], name="x")
    for conditions in (path.to_frame(), {"x": path}):
        assert sample.conditional_forecast(conditions).mean.loc[61, "x"] == pytest.approx(4)
        mixed = sample.forecast_draws({"rho": [0.2, 0.6]}, conditions)
        assert mixed.mean.loc[61, "x"] == pytest.approx(4)
    for conditions in (path.dropna().to_frame(), {"x": path.dropna()}):
        with pytest.raises(dsgekit.DataError, match="row 61"):
            sample.conditional_forecast(conditions)


def test_series_alone(data):
    for table in (data, data.reset_index(), data.assign(date=data.index.astype(str))):
        assert dsgekit.data_moments(table).std.to_dict() == pytest.approx(dict(data.std(ddof=0)))
    fitted = dsgekit.var(data.assign(note="a"), variables="x", lags=1, draws=0)
    slope, constant = np.polyfit(data["x"][:-1], data["x"][1:], 1)
    assert fitted.coefficients.loc["x", (1, "x")] == pytest.approx(slope)
    assert fitted.constant["x"] == pytest.approx(constant)
    with pytest.raises(dsgekit.DataError, match="note"):
        dsgekit.var(data.assign(note="a"))
