"""Tables in: read rightly or refused."""
import numpy as np
import pandas as pd
import pytest

import dsgekit
import small


def with_index(frame, index):
    return frame.set_axis(index, axis=0)


DATED = {
    "periods": lambda d: d,
    "first days": lambda d: d.to_timestamp(),
    "last moments": lambda d: d.to_timestamp(how="end"),
    "time zone": lambda d: d.to_timestamp().tz_localize("Asia/Tokyo"),
    "dates": lambda d: with_index(d, [stamp.date() for stamp in d.index.to_timestamp()]),
    "text": lambda d: with_index(d, d.index.astype(str)),
    "fractions": lambda d: with_index(d, 1990 + np.arange(60) / 4),
    "column of text": lambda d: d.assign(DATE=d.index.astype(str)).reset_index(drop=True),
    "any name": lambda d: d.assign(note="in 2001", obs=d.index.astype(str)).reset_index(drop=True),
    "days as text": lambda d: d.assign(day=d.index.strftime("%Y-%m-%d")).reset_index(drop=True),
    "beside a vintage": lambda d: d.rename_axis("date").reset_index().assign(
        vintage=pd.Timestamp("2020-01-01"), time=range(60)),
    "column of stamps": lambda d: d.to_timestamp().rename_axis("when").reset_index(),
    "column of periods": lambda d: d.reset_index(),
    "two columns": lambda d: d.assign(year=d.index.year,
                                      quarter=d.index.quarter).reset_index(drop=True),
    "two levels": lambda d: with_index(d, pd.MultiIndex.from_arrays(
        [d.index.year, d.index.quarter], names=["year", "quarter"])),
    "other columns": lambda d: d.assign(note="a", huge=np.inf)[["note", "p", "huge", "x"]],
    "letter case": lambda d: d.rename(columns=str.upper),
    "nullable": lambda d: d.astype("Float64"),
    "objects": lambda d: d.astype(object),
    "dict": lambda d: dict(d.items()),
    "Data": lambda d: dsgekit.Data(d.to_numpy(), ["x", "p"], first_date=d.index[0]),
}


@pytest.mark.parametrize("form", DATED)
@pytest.mark.parametrize("step", [1, -1], ids=["oldest first", "newest first"])
def test_dated_forms_agree(model, data, form, step):
    table = DATED[form](data)
    table = table.iloc[::step] if isinstance(table, pd.DataFrame) else table
    sample = model.filter(table)
    assert sample.loglik() == pytest.approx(small.loglik(data), rel=1e-12)
    smoothed = sample.smooth().variables["x"]
    assert smoothed.index.equals(data.index)
    np.testing.assert_allclose(smoothed, data["x"], rtol=1e-10)


@pytest.mark.parametrize("frequency", ["M", "Y"])
def test_months_and_years(model, data, frequency):
    index = pd.period_range("1950-01", periods=60, freq=frequency)
    for table in (with_index(data, index), with_index(data, index).to_timestamp()):
        sample = model.filter(table, first_obs=index[10])
        assert sample.smooth().variables.index.equals(index[10:])
        assert sample.forecast().mean.index[0] == index[-1] + 1


REFUSED = {
    "gap": lambda d: d.drop(d.index[5]),
    "gap in stamps": lambda d: d.drop(d.index[5]).to_timestamp(),
    "gap in a column": lambda d: d.drop(d.index[5]).reset_index(),
    "repeat": lambda d: d.iloc[[0, *range(60)]],
    "shuffled": lambda d: d.sample(frac=1, random_state=0),
    "missing date": lambda d: with_index(d, d.index.to_timestamp().where(np.arange(60) != 7)),
    "fiscal": lambda d: with_index(d, pd.period_range("1990Q1", periods=60, freq="Q-MAR")),
    "days": lambda d: with_index(d, pd.date_range("1990-01-01", periods=60)),
    "weeks": lambda d: with_index(d, pd.date_range("1990-01-01", periods=60, freq="W")),
    "half years": lambda d: with_index(d, pd.date_range("1990-01-01", periods=60, freq="6MS")),
    "words": lambda d: with_index(d, [f"row {t}" for t in range(60)]),
    "falling numbers": lambda d: d.reset_index(drop=True).iloc[::-1],
    "dropped rows": lambda d: d.reset_index(drop=True).drop(3),
    "falling count": lambda d: d.reset_index(drop=True).assign(time=range(60, 0, -1)),
    "text": lambda d: d.assign(x=["?"] * 60),
    "complex": lambda d: d.astype(complex),
    "infinite": lambda d: d.assign(x=np.inf),
    "no such column": lambda d: d[["x"]],
    "twice": lambda d: d[["x", "p", "x"]],
    "transposed": lambda d: d.to_numpy().T,
    "uneven": lambda d: {"x": [1, 2], "p": [1]},
}


@pytest.mark.parametrize("fault", REFUSED)
def test_what_could_be_misread_is_refused(model, data, fault):
    with pytest.raises(dsgekit.DataError):
        model.filter(REFUSED[fault](data))


def test_arrays_in_any_layout(model, data):
    values = data.to_numpy()
    for array in (np.ascontiguousarray(values), np.asfortranarray(values), values.tolist(),
                  values.repeat(2, axis=0)[::2], values.astype(">f8")):
        assert model.loglik(array) == model.loglik(data)


def test_years_seasons_and_counts(model, data):
    rows = data.reset_index(drop=True)
    years = with_index(rows, pd.RangeIndex(2009, 1949, -1, name="year"))
    for table in (years, years.reset_index()):
        smoothed = model.filter(table).smooth().variables["x"]
        assert str(smoothed.index[0]) == "1950"
        np.testing.assert_allclose(smoothed, rows["x"].to_numpy()[::-1])
    undated = rows.assign(quarter=data.index.quarter, time=range(60))
    assert model.filter(undated).smooth().variables.index.equals(rows.index)


def test_undated_results_line_up_with_the_rows(model, data):
    rows = with_index(data, pd.RangeIndex(100, 160))
    sample = model.filter(rows, first_obs=11)
    assert (sample.smooth().variables["x"] - rows["x"][10:]).abs().max(skipna=False) < 1e-10
    assert sample.forecast().mean.index[0] == 160
    later = sample.copy()
    assert list(later.update([2, 0]).updated.index) == [160]
    assert later.news(sample).current.index[0] == 160
    assert dsgekit.var(rows, lags=2, draws=0).residuals.index.equals(rows.index[2:])
    scored = model.evaluate_forecasts(rows, first_obs=3, first_origin=50, periods=1)
    outcomes = scored.array("outcomes").sel(horizon=1, observable="x").to_pandas()
    assert outcomes.to_dict() == rows["x"].shift(-1).loc[149:158].to_dict()


def test_every_kind_of_missing_value_and_an_infinite_bound_match_the_c_program(
        command, data, tmp_path):
    """R's .C once refused such input, and every interface must agree on it."""
    path = tmp_path / "small.mod"
    path.write_text(small.TEXT)
    model = dsgekit.Model(path)
    model.estimate_parameter("mu", lower=-np.inf, upper=np.inf)
    holes = data.copy()
    holes.iloc[[0, 7], 0] = holes.iloc[[7, 59], 1] = np.nan
    holes.to_csv(tmp_path / "holes.csv", index_label="date", na_rep="NA")
    theirs = command("estimate", path, "--data", tmp_path / "holes.csv", "--method", "ml",
                     "--free", "mu,-inf,inf")
    for table in (holes, holes.astype("Float64"), holes.astype(object).where(holes.notna(), None),
                  np.ma.array(data.to_numpy(), mask=holes.isna()), tmp_path / "holes.csv"):
        fit = model.fit(table, "ml")
        assert fit["observations"] == 116
        assert fit.llf == pytest.approx(theirs["loglik"], rel=1e-12)
        assert fit.params.to_dict() == pytest.approx(theirs["estimates"], rel=1e-7)


def test_files(data, tmp_path):
    table = dsgekit.Data.from_text("date;a;note\n2001Q2;1,5;x\n2001Q1;2;y\n")
    assert table.to_frame().to_dict("list") == {"a": [2, 1.5]}
    assert str(table["a"].index[0]) == "2001Q1"
    with pytest.raises(dsgekit.DataError, match="note"):
        table["note"]
    with pytest.raises(dsgekit.DataError, match="pandas"):
        dsgekit.Data.read("book.xlsx")
    data.to_csv(tmp_path / "own.csv", index_label="date")
    (tmp_path / "own.mod").write_text(small.TEXT + "estimation(datafile=own, first_obs=5);")
    model = dsgekit.Model(tmp_path / "own.mod")
    assert model.file_options["first_obs"] == "5"
    assert model.loglik() == pytest.approx(small.loglik(data[4:]))
    assert model.loglik(first_obs=1) == pytest.approx(small.loglik(data))
