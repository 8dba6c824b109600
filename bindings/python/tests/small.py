"""A model with a closed form: x is an AR(1) about mu, and p = (x - mu)/(1 - beta rho) + u."""
import numpy as np
import pandas as pd

import dsgekit

TEXT = """
var x (long_name='dividend') p (long_name='price') n;
varexo e u;
parameters rho beta mu half;
rho = 0.8; beta = 0.5; mu = 2; half = rho/2;
model;
  x = mu + rho*(x(-1) - mu) + e;
  p = beta*p(+1) + x - mu + n;
  n = u;
end;
initval; x = 2; end;
shocks; var e; stderr 0.5; var u; stderr 0.3; end;
varobs x p;
estimated_params;
  rho, 0.6, 0, 0.99, beta_pdf, 0.6, 0.15;
  stderr e, 0.4, 0.01, 5, gamma_pdf, 0.5, 0.2;
end;
"""
AR_NAMES = {"states": ["s"], "shocks": ["e"], "observables": ["x"], "parameters": ["rho"]}


def data():
    random = np.random.RandomState(1)
    x = np.zeros(60)
    for t in range(1, 60):
        x[t] = 0.8 * x[t - 1] + 0.5 * random.randn()
    return pd.DataFrame({"x": x + 2, "p": x / 0.6 + 0.3 * random.randn(60)},
                        pd.period_range("1990Q1", periods=60, freq="Q"))


def normal(value, sd):
    return -0.5 * (value / sd) ** 2 - np.log(sd * np.sqrt(2 * np.pi))


def loglik(frame, rho=0.8, sd=0.5):
    x = frame["x"].to_numpy() - 2
    return (normal(x[0], sd / np.sqrt(1 - rho ** 2)) + normal(x[1:] - rho * x[:-1], sd).sum()
            + normal(frame["p"].to_numpy() - x / (1 - 0.5 * rho), 0.3).sum())


def transition(parameters):
    return {"A": [[parameters["rho"]]]}


def steady_state(parameters, guess):
    return {"x": parameters["mu"], "p": 0, "n": 0}


def autoregression(function=transition):
    """The process of x alone, from matrices."""
    model = dsgekit.Model.from_matrices("state_space", AR_NAMES, {"B": 1, "C": 1, "mean": 2},
                                        function)
    model.estimate_parameter("rho", 0.5, 0, 0.99)
    return model
