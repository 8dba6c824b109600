"""Models, solutions, options, errors and results."""
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import dsgekit
import small


def test_names_and_values(model):
    assert (model.variables, model.shocks) == (["x", "p", "n"], ["e", "u"])
    assert (model.observables, model.estimated) == (["x", "p"], ["rho", "stderr(e)"])
    assert model.deterministic == [] and model.long_names["p"] == "price"
    copy = model.copy()
    model["corr(e,u)"] = 0.25
    model.set_values(pd.Series({"stderr(e)": 2.0, "rho": 0.1}), estimated=True)
    assert (model["corr(u,e)"], model["stderr(e)"], model.params["rho"]) == (0.25, 2, 0.1)
    assert copy["rho"] == 0.8
    with pytest.raises(dsgekit.ArgumentError, match="nonesuch"):
        model.update(beta=0.1, nonesuch=1)
    assert model["beta"] == 0.5
    with pytest.raises(ValueError):
        model.params["beta"] = 0.1
    assert "nk_linear" in dsgekit.catalog().index and "rho" in str(model.summary())


def test_the_solution_is_the_closed_form(model):
    solution = model.solve()
    model["rho"] = 0.1
    assert solution.steady_state.to_dict() == pytest.approx({"x": 2, "p": 0, "n": 0})
    assert solution.transition.loc["p", solution.states[0]] == pytest.approx(0.8 / 0.6)
    assert solution.impact.loc["p", "u"] == pytest.approx(1)
    responses = solution.irf(periods=5)
    path = 0.5 / 0.6 * 0.8 ** np.arange(5)
    np.testing.assert_allclose(responses.irf["e"]["p"], path)
    np.testing.assert_allclose(responses.irf["e", "p"], path)
    np.testing.assert_allclose(responses.array("irf").sel(shock="e", variable="p"), path)
    assert responses.array("irf").dims == ("period", "variable", "shock")
    assert responses.irf.index[0] == 0
    assert solution.moments().std["x"] == pytest.approx(0.5 / 0.6)
    assert solution.moments().autocorrelation.loc[2, "x"] == pytest.approx(0.64)
    shares = solution.variance_decomposition(horizons=[1, np.inf]).percent
    assert shares.loc[np.inf, ("x", "e")] == pytest.approx(100)
    simulated = solution.simulate({"e": [1], "u": [0, 0, 1]}, initial_state={solution.states[0]: 3})
    np.testing.assert_allclose(simulated.variables["x"], 2 + 1.8 * 0.8 ** np.arange(3))
    assert solution.simulate(np.array([[0, 1.0]])).variables["p"][0] == pytest.approx(1)


def test_responses_are_those_of_the_c_program(command):
    ours = dsgekit.Model("ireland_2005").solve().irf(periods=6).irf
    for shock, variables in command("irf", "ireland_2005", "--periods", "6")["irf"].items():
        for variable, path in variables.items():
            np.testing.assert_allclose(ours[shock][variable], path, atol=1e-15)


def test_steady_state_and_determinacy(model):
    model.set_steady_guess({"n": 0, "p": 0, "x": 3})
    assert model.residuals()["residuals"].iloc[0] == pytest.approx(0.2)
    assert model.steady_state().steady_state["x"] == pytest.approx(2)
    grid = model.determinacy_map(grid={"beta": (0.25, 0.5, 1.25)})
    assert list(grid.unique) == [1, 1, 0]
    assert list(model.determinacy_map(pd.DataFrame({"beta": [2, 0.5]}, [7, 3])).unique) == [0, 1]
    model["beta"] = 2
    assert model.roots().determinacy == "indeterminate"


def test_priors(model):
    model.estimate_parameter("mu")
    model.set_prior("mu", "normal", 1, 2)
    points = np.array([[0.0, 1, 2], [3, 4, 5]])
    np.testing.assert_allclose(model.prior_density("mu", points), stats.norm(1, 2).pdf(points))
    assert model.prior_cdf("mu", 1) == pytest.approx(0.5)
    assert model.prior_quantile("mu", 0.9) == pytest.approx(stats.norm(1, 2).ppf(0.9))
    assert model.priors().median["mu"] == pytest.approx(1)
    assert model.prior_draws(draws=2000, seed=3)["mu"].std() == pytest.approx(2, rel=0.1)
    assert model.prior_determinacy(draws=20).unique_share == 1
    assert model.estimated_params.loc["mu", "prior"] == "normal_pdf"
    assert not dsgekit.Model("ireland_2005").has_priors


def test_macro_variables():
    text = ("@#for r in regions\nvar x_@{r};\n@#endfor\nvarexo e;\nmodel;\n"
            "@#for r in regions\nx_@{r} = @{size}*e;\n@#endfor\nend;")
    model = dsgekit.Model.from_text(text, defines={"regions": ["us", "eu"], "size": 2.5})
    assert model.solve().impact["e"].to_dict() == {"x_us": 2.5, "x_eu": 2.5}


@pytest.mark.parametrize("action, kind, words", [
    (lambda m: dsgekit.Model("nonesuch.mod"), dsgekit.FileError, "nonesuch.mod"),
    (lambda m: dsgekit.Model.from_text("var x;\nmodel; x = ; end;", "a.mod"), dsgekit.ParseError,
     "a.mod:2"),
    (lambda m: (m.update(beta=2), m.solve()), dsgekit.IndeterminacyError, "root"),
    (lambda m: (m.update(rho=2), m.solve()), dsgekit.NoStableSolutionError, "root"),
    (lambda m: (m.update(rho=1), m.loglik(small.data())), dsgekit.NonstationaryError, "root"),
    (lambda m: m.solve().irf(periods=-1), dsgekit.OptionError, "periods"),
    (lambda m: m.solve().irf(variables="z"), dsgekit.OptionError, "'z'"),
    (lambda m: m["a\0b"], TypeError, "null"),
    (lambda m: m[3], TypeError, "str"),
    (lambda m: m.filter(small.data()).smooth(m), TypeError, "Solution"),
    (lambda m: m.fit(), dsgekit.DataError, "no data file"),
])
def test_failures_have_kinds_and_messages(model, action, kind, words):
    with pytest.raises(kind, match=words):
        action(model)


@pytest.mark.parametrize("action", [
    lambda m, d: m.solve(periods=3),
    lambda m, d: m.solve().irf(seed=1),
    lambda m, d: m.solve().irf(period=3),
    lambda m, d: m.solve().irf(variables={"x", "p"}),
    lambda m, d: m.fit(d, draws=10),
    lambda m, d: m.fit(d, "nuts"),
    lambda m, d: m.fit(d).irf(horizons=[1]),
    lambda m, d: m.filter(d).smooth(presample=2),
    lambda m, d: m.evaluate_forecasts(d, starts=3),
    lambda m, d: m.sample(d, periods=3),
    lambda m, d: dsgekit.Model("nk_linear", datafile="x.csv"),
])
def test_an_option_with_no_use_is_refused(model, data, action):
    with pytest.raises(dsgekit.OptionError):
        action(model, data)


def test_options_are_listed():
    assert dsgekit.options("irf").loc["periods", "kind"] == "integer"
    assert ("sample", "chains") in dsgekit.options().index


def test_a_warning_points_at_the_caller_and_may_be_an_error():
    model = dsgekit.Model.from_text(small.TEXT.replace("n = u;", "n = half*u;"))
    with pytest.warns(dsgekit.DsgeWarning, match="half") as caught:
        model["rho"] = 0.5
    assert caught[0].filename == __file__
    with warnings.catch_warnings(), pytest.raises(dsgekit.DsgeWarning):
        warnings.simplefilter("error")
        model["rho"] = 0.4
    assert model["rho"] == 0.5


def test_a_result_cannot_be_changed_through_what_it_gives(model):
    moments = model.solve().moments()
    moments["std"][:] = 0
    assert moments["std"]["x"] > 0
    with pytest.raises(ValueError):
        moments.array("std").values[0] = 0
    with pytest.raises(AttributeError, match="variance"):
        moments.nonesuch


def test_matrices_keep_their_orientation():
    names = {"states": ["a", "b"], "shocks": ["e"], "observables": ["d"]}
    fixed = {"A": [[0.5, 0.2], [0, 0.1]], "B": [0, 1], "C": [[1, 0]]}
    labelled = pd.DataFrame([[0.1, 0], [0.2, 0.5]], ["b", "a"], ["b", "a"])
    for model in (dsgekit.Model.from_matrices("state_space", names, fixed),
                  dsgekit.Model.from_matrices("state_space", names, {**fixed, "A": labelled}),
                  dsgekit.Model.from_matrices("state_space", names, {}, lambda _: fixed)):
        np.testing.assert_allclose(model.solve().irf(periods=3).irf["e"]["d"], [0, 0.2, 0.12],
                                   atol=1e-15)
    with pytest.raises(dsgekit.ArgumentError, match="shape"):
        dsgekit.Model.from_matrices("state_space", {**names, "shocks": ["e", "u", "v"]},
                                    {"B": np.ones((3, 2))})


@pytest.mark.parametrize("form, names, matrices", [
    ("klein", {"forward": ["p"]}, {"A": 0.5, "B": 1, "C": -1, "P": 0.9}),
    ("static_block", {"static": ["f"], "forward": ["p"]},
     {"A": 1, "C": 1, "D": 0.5, "G": 1, "H": -1, "P": 0.9}),
    ("second_order", {"endogenous": ["p"]}, {"alpha0": 0.5, "alpha1": -1, "beta1": 1, "rho": 0.9}),
])
def test_each_form_takes_its_matrices_from_a_function(form, names, matrices):
    names = {**names, "exogenous": ["x"], "shocks": ["e"]}
    model = dsgekit.Model.from_matrices(form, names, function=lambda _: matrices)
    assert model.solve().impact.loc["p", "e"] == pytest.approx(1 / 0.55)
