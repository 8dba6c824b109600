test_that("every form of table gives the same dated answer", {
  expected <- dsge_smooth(ar, ar_data)$variables
  expect_equal(tsp(expected), tsp(ar_data))
  expect_equal(as.vector(expected), y)
  days <- seq(as.Date("2000-04-01"), by = "quarter", length.out = 48)
  labels <- paste0(floor(time(ar_data)), "Q", cycle(ar_data))
  file <- tempfile(fileext = ".csv")
  write.csv2(data.frame(date = labels, y), file, row.names = FALSE)
  tables <- list(
    data.frame(when = days, y, note = "a, \"b\""), data.frame(date = days, y)[48:1, ],
    data.frame(date = as.POSIXct(format(days), tz = "Asia/Tokyo"), y),
    data.frame(y, date = factor(labels)), data.frame(y, row.names = labels),
    data.frame(year = c(floor(time(ar_data))), quarter = c(cycle(ar_data)), y), file,
    data.frame(y, row.names = format(days, "%m/%d/%Y"))[48:1, , drop = FALSE],
    list(y = ar_data[, "y"]), data.frame(y = ar_data[, "y"], other = 1)
  )
  for (table in tables) expect_equal(dsge_smooth(ar, table)$variables, expected)
  expect_false(is.ts(dsge_smooth(ar, cbind(y))$variables))
  expect_false(is.ts(dsge_smooth(ar, ts(cbind(y)))$variables))
})

test_that("months, years and all digits survive", {
  monthly <- ts(cbind(a = c(pi, 1e-300, NA), b = 1:3), start = c(1999, 12), frequency = 12)
  expect_identical(dsge_data(monthly), monthly)
  expect_equal(dsge_data(data.frame(year = 2001:2003, monthly)), ts(monthly, start = 2001),
               tolerance = 0)
  expect_equal(start(predict(ar, ar_data)$mean), c(2012, 2))
})

test_that("columns that are ts keep their own dates", {
  quarters <- function(values, start) ts(values, start = start, frequency = 4)
  apart <- list(a = quarters(1:2, 2000), b = quarters(3:4, 2000.25))
  expect_equal(dsge_data(apart), quarters(cbind(a = c(1, 2, NA), b = c(NA, 3, 4)), 2000))
  expect_error(dsge_data(data.frame(apart, c = 5:6)), "different periods", class = "dsge_bad_data")
  later <- list(y = quarters(3, c(2012, 4)))
  expect_equal(predict(ar, ar_data, conditions = later)$mean[[3]], 3)
})

test_that("NA and NaN are missing values, and a bound may be infinite", {
  holes <- replace(y, c(1, 7, 20), c(NA, NaN, NA))
  expect_equal(dsge_loglik(ar, data.frame(y = holes))$loglik, ar_loglik(0.7, 2, holes))
  expect_equal(which(is.na(dsge_filter(ar, data.frame(y = holes))$innovations)), c(1, 7, 20))
  model <- dsge_estimate_parameter(ar, "stderr(e)", lower = 0, upper = Inf)
  fit <- dsge_estimate(model, data.frame(y = holes), "ml")
  peer <- arima(holes, c(1, 0, 0), include.mean = FALSE, method = "ML")
  expect_equal(fit$loglik, peer$loglik, tolerance = 1e-6)
})

test_that("a bad table is refused by name", {
  refused <- function(table, text) expect_error(dsge_loglik(ar, table), text, class = "dsge_error")
  refused(data.frame(x = y), "'y'")
  refused(data.frame(y = c(1, Inf)), "row 3")
  refused(data.frame(y = c("1", "two")), "two")
  refused(data.frame(date = c("2000Q1", "2000Q2", "2000Q4"), y = 1:3), "2000Q4")
  refused(ts(cbind(y), frequency = 52), "frequency 52")
  refused(ts(y), "column names")
  refused(y, "column names")
  refused("absent.csv", "absent.csv")
  refused(NULL, "needs 'data'")
  expect_warning(dsge_data(data.frame(y = 1:2, z = c("a", "b"))), "'z' is left out")
})

test_that("a model file's datafile and estimation options are the defaults", {
  folder <- tempfile()
  dir.create(folder)
  write.csv(data.frame(y), file.path(folder, "series.csv"), row.names = FALSE)
  path <- file.path(folder, "ar.mod")
  writeLines(c(ar$source$text, "estimation(datafile=series, first_obs=5);"), path)
  expect_equal(dsge_loglik(dsge_model(path))$loglik, ar_loglik(0.7, 2, y[-(1:4)]))
  expect_equal(dsge_run_files(path)$role, "datafile")
})
