"""One of each thing that pickles. `python stored.py FILE` writes them.

Once a format is released its file in fixtures/ is never written again: add one for the next.
"""
import pickle
import sys

import dsgekit
import small


def changed_model():
    model = dsgekit.Model.from_text(small.TEXT, reevaluate=True)
    model.observables = ["p", "x"]
    model.set_values([0.8, 0.4, 2, 0.4])
    model.update({"corr(e,u)": 0.2, "rho": 0.7})
    model.estimate_parameter("mu", 1.5, -10, 10)
    model.set_prior("mu", "normal", 2, 1)
    model.fix_parameter("stderr(e)", 0.45)
    model.set_steady_guess([1, 1, 1])
    model.set_steady_state_function(small.steady_state)
    return model


def things():
    model, data = changed_model(), small.data()[:12]
    sample = model.filter(data[:-1], presample=1)
    sample.set_start([2.5], [[0.3]])
    sample.scale_shock("e", "1991Q1", "1991Q2", 3)
    sample.update(data.iloc[-1])
    objective = dsgekit.Objective(sample)
    fit, responses = objective.fit(), model.solve().irf(periods=2)
    return {"model": model, "fitted": fit.model, "matrices": small.autoregression(),
            "data": dsgekit.Data(data), "solution": model.solve(), "filter": sample,
            "objective": objective, "density": -objective.loglik, "fit": fit,
            "posterior": objective.sample(draws=10, warmup=30, chains=2),
            "forecast": sample.forecast(periods=2), "responses": responses,
            "smoothed": sample.smooth(variables="x"), "priors": model.priors(grid_points=3),
            "parts": sample.shock_decomposition(variables="x"), "roots": model.roots(),
            "shares": model.solve().variance_decomposition(horizons=[1]),
            "scores": model.evaluate_forecasts(data, lags=0, periods=1),
            "run": dsgekit.Run({"stoch_simul": {"responses": responses._entries}}),
            "matched": model.match_responses(responses)}


def figures(stored):
    """Numbers that depend on all that was stored."""
    return [stored["model"]["half"], stored["model"].loglik(stored["data"]),
            stored["fitted"]["mu"], stored["matrices"].loglik(stored["data"]),
            stored["filter"].loglik(stored["solution"]), stored["density"]([0.5, 1]),
            stored["objective"].logposterior(stored["objective"].initial),
            stored["fit"].forecast().mean.loc["1993Q1", "x"],
            stored["posterior"].irf(periods=2).irf["e"]["x"][1],
            stored["forecast"].quantiles[0.05]["p"]["1993Q2"], stored["responses"].irf["u"]["p"][0]]


if __name__ == "__main__":
    made = things()
    with open(sys.argv[1], "wb") as file:
        pickle.dump((made, [float(figure) for figure in figures(made)]), file, protocol=4)
