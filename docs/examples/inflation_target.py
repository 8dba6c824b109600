"""Estimates the Federal Reserve's inflation target, as in Ireland (2005), from US data.

    python3 inflation_target.py us_quarterly.csv
"""
import sys

import numpy as np
import pandas as pd

import dsgekit

us = pd.read_csv(sys.argv[1], index_col="date")
us.index = pd.PeriodIndex(us.index, freq="Q")

# The three observables of the paper's section 3. Their means fix z and beta.
inflation = np.log(us.gdp_deflator).diff()
data = pd.DataFrame({"gy": np.log(us.real_gdp / us.population).diff(),
                     "gpi": inflation.diff(),
                     "rpi": np.log(1 + us.tbill / 400) - inflation}).truncate("1959Q3", "2004Q2")
means = data[["gy", "rpi"]].mean()
data[means.index] -= means

model = dsgekit.Model("ireland_2005")
model.update(z=np.exp(means.gy), beta=np.exp(means.gy - means.rpi))
fit = model.fit(data)
print(fit.summary(), end="\n\n")

# The model's pi is inflation less its target. Both are printed in percent a year.
gap = fit.smooth().variables["pi"]
history = 400 * pd.DataFrame({"Inflation": inflation, "Target": inflation - gap}).dropna()
print(history.iloc[[0, *range(1, 180, 20), -1]].round(1))
