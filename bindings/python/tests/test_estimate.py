"""Densities, point estimates and posteriors."""
import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import dsgekit
import small


def test_densities(model, data):
    objective, point = model.objective(data), np.array([0.7, 0.6])
    model["mu"] = 100
    loglik = objective.loglik
    assert loglik(point) == pytest.approx(small.loglik(data, 0.7, 0.6), rel=1e-12)
    for same in ([0.7, 0.6], pd.Series({"stderr(e)": 0.6, "rho": 0.7}), point.repeat(2)[::2],
                 point.astype(">f8")):
        assert loglik(same) == loglik(point) == -(-loglik)(same) == loglik.check(same)
    assert objective.logprior(point) == pytest.approx(
        stats.beta(5.8, 5.8 / 1.5).logpdf(0.7) + stats.gamma(6.25, scale=0.08).logpdf(0.6))
    assert objective.logposterior(point) == pytest.approx(loglik(point) + objective.logprior(point))
    first = loglik.gradient(point)
    loglik.gradient(point / 2)
    differences = optimize.approx_fprime(point, lambda p: small.loglik(data, *p), 1e-7)
    np.testing.assert_allclose(first, differences, rtol=1e-4)
    batch = objective.batch(np.array([point, [2, 1]]), gradient=True)
    np.testing.assert_allclose(batch.loglik_gradient.loc[0], first)
    assert np.isnan(batch.loglik[1])


def test_a_point_with_no_answer_and_one_that_is_no_point(model, data):
    loglik = model.objective(data).loglik
    for point in ([1.5, 1], [np.nan, 1]):
        value, gradient = (-loglik).value_and_gradient(point)
        assert loglik(point) == -np.inf and value == np.inf and not gradient.any()
    with pytest.raises(dsgekit.NoStableSolutionError):
        loglik.check([1.5, 1])
    for wrong in (0.5, [0.5], np.ones(3), np.ones((2, 1)), {"rho": 0.5}):
        with pytest.raises(dsgekit.DataError):
            loglik(wrong)
    with pytest.raises(TypeError):
        loglik(np.array([0.5 + 1e-20j, 1]))
    model.set_prior("rho", None)
    with pytest.raises(dsgekit.ModelError, match="rho has no prior"):
        model.objective(data).logposterior([0.5, 1])


def test_scipy_finds_the_same_mode(model, data):
    objective, fit = model.objective(data), model.fit(data)
    found = optimize.minimize((-objective.logposterior).value_and_gradient, objective.initial,
                              jac=True, bounds=objective.bounds, method="SLSQP", tol=1e-12)
    assert fit["method"] == "mode" and objective.bounds == [(0, 0.99), (0.01, 5)]
    np.testing.assert_allclose(found.x, fit.params, rtol=1e-4)
    assert "Laplace" in str(fit.summary())


def test_estimates_and_what_follows_from_them(model, data):
    fit = model.fit(data, "ml", first_obs="1991Q1")
    assert model["rho"] == 0.8 and fit.model["rho"] == fit.params["rho"] and fit.nobs == 56
    assert fit.llf == pytest.approx(small.loglik(data[4:], *fit.params))
    assert fit.filter.loglik() == pytest.approx(fit.llf)
    assert fit.conf_int().loc["rho", "upper"] == pytest.approx(
        fit.params["rho"] + 1.959964 * np.sqrt(fit.cov_params().loc["rho", "rho"]))
    assert fit.irf().std_errors.irf["e"]["x"][0] == pytest.approx(fit.bse["stderr(e)"], rel=1e-5)
    assert fit.moments().std_errors.autocorrelation.loc[1, "x"] == pytest.approx(fit.bse["rho"],
                                                                                 rel=1e-5)
    model.fix_parameter("rho", 0.5)
    restricted = model.fit(data, "ml", first_obs="1991Q1")
    assert fit.lr_test(restricted).statistic == pytest.approx(2 * (fit.llf - restricted.llf))
    assert model.identification().rank == 1
    assert f"{fit.llf:.3f}" in fit.summary().as_html()


def test_matching_recovers_the_parameters_of_its_target(model, data):
    target = model.solve().irf(periods=8, shocks="e", variables=["x", "p"])
    for given in (target, target.irf, target.irf.iloc[:, ::-1]):
        np.testing.assert_allclose(model.match_responses(given).params, [0.8, 0.5], rtol=1e-3)
    fitted = dsgekit.var(data, lags=1, shocks="x", periods=8, draws=50, keep_draws=True)
    matched = model.match_responses(fitted, model_shocks="e")
    assert matched.bse.notna().all() and "Distance" in str(matched.summary())


def test_the_posterior_is_that_of_quadrature(model, data, posterior):
    density = model.objective(data).logposterior
    grid = np.stack(np.meshgrid(np.linspace(0.5, 0.98, 60), np.linspace(0.25, 0.8, 40)), -1)
    points = grid.reshape(-1, 2)
    weights = np.exp([density(point) for point in points])
    exact = weights @ points / weights.sum()
    assert (abs(posterior.params - exact) < 4 * posterior.mcse).all()
    assert posterior.draws[2]["rho"].tolist() == posterior.to_dict()["rho"][1].tolist()
    again = dsgekit.Posterior.from_draws(posterior.to_dict(), model.objective(data))
    assert again.rhat.equals(posterior.rhat) and again.irf(periods=2) == posterior.irf(periods=2)
    assert "50% from" in str(again.summary(hpd_level=0.5))


def test_analyses_over_the_posterior(data, posterior):
    points = posterior.points(max_points=50)
    impact = posterior.irf(max_points=50, periods=1).irf["e"]["x"][0]
    assert impact == pytest.approx(points["stderr(e)"].mean())
    ahead = posterior.forecast(max_points=50).mean["x"].iloc[0]
    assert ahead == pytest.approx(2 + points["rho"].mean() * (data["x"].iloc[-1] - 2))
    assert posterior.smooth(max_points=5).variables.index.equals(data.index)
    shares = posterior.variance_decomposition(max_points=5).percent
    assert shares["p"].sum(axis=1).tolist() == pytest.approx([100] * 6)
