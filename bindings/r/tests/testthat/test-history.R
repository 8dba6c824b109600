test_that("a decomposition adds up, in groups too", {
  parts <- dsge_shock_decomposition(nk, nk_data, variables = "rate",
                                    groups = list("the supply side" = c("e_markup", "e_supply")))
  expect_equal(dimnames(parts$contributions)$shock, c("the supply side", "e_demand", "e_policy"))
  expect_equal(unname(rowSums(parts$contributions)) + c(parts$initial + parts$baseline),
               c(nk_data[, "rate"]))
  expect_equal(dsge_simulation_smoother(nk, nk_data, draws = 2)$variables["2010Q3", "rate", 2],
               nk_data[[3, "rate"]])
})

test_that("history is replayed under other parameters", {
  replayed <- dsge_counterfactual(ar, ar_data, replay = c(rho = 0))
  expect_equal(c(replayed$variables)[-1], y[-1] - 0.7 * y[-48])
})

test_that("conditions are met, by date or in order", {
  path <- ts(cbind(rate = c(4, NA, 5)), start = c(2020, 2), frequency = 4)
  expect_equal(predict(nk, nk_data, conditions = path)$mean[c(2, 4), "rate"], c(4, 5))
  one_day <- data.frame(date = as.Date("2012-07-01"), y = 3)
  expect_equal(predict(ar, ar_data, conditions = one_day, frequency = "quarterly")$mean[[2]], 3)
  loose <- predict(ar, ar_data, conditions = c(y = 9), tolerances = c(y = 2))
  expect_equal(loose$mean[[1]], (9 + 0.7 * y[48]) / 2)
  drawn <- predict(ar, ar_data, conditions = c(y = 2), bands = data.frame(rho = c(0.2, 0.6)))
  expect_equal(drawn$mean[1:2], c(2, 0.8))
  expect_error(predict(ar, ar_data, tolerances = c(y = 2)), "goes with")
  expect_equal(predict(ar, periods = 1)$std[[1]], 2 / sqrt(0.51))
})

test_that("news is the surprise", {
  news <- dsge_news(ar, window(ar_data, end = c(2011, 4)), ar_data, periods = 1)
  expect_equal(news$news["2012Q1", "y", "y 2012Q1"], y[48] - 0.7 * y[47])
})

test_that("an online filter agrees with a whole one, also once it has been stored", {
  filter <- dsge_online_filter(nk, window(nk_data, end = c(2019, 2)))
  dsge_observe(filter, nk_data[39, ])
  copy <- unserialize(serialize(filter, NULL))
  whole <- dsge_filter(nk, nk_data)
  for (each in list(filter, copy)) {
    latest <- dsge_observe(each, rev(nk_data[40, ]))
    expect_equal(latest$loglik, whole$loglik)
    expect_equal(c(latest$updated), unname(whole$updated[40, ]))
    expect_equal(start(latest$updated), c(2019, 4))
  }
  expect_output(print(filter), "40 periods")
})

test_that("an online filter refuses a row of another period", {
  filter <- dsge_online_filter(nk, window(nk_data, end = c(2019, 2)))
  last <- window(nk_data, start = c(2019, 4))
  expect_error(dsge_observe(filter, last), "is 2019Q3, not 2019Q4", class = "dsge_bad_data")
  expect_error(dsge_observe(filter, data.frame(last, row.names = "2019-10-01")), "is 2019Q3")
  dsge_observe(filter, as.data.frame(nk_data)[39, ])
  expect_equal(dsge_observe(filter, last)$loglik, dsge_filter(nk, nk_data)$loglik)
  single <- dsge_online_filter(ar, ts(cbind(y = 1:2), start = 2000))
  expect_error(dsge_observe(single, ts(3, start = 2003)), "is 2002, not 2003")
})
