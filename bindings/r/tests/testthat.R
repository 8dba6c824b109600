library(testthat)
library(dsgekit)

test_check("dsgekit")
