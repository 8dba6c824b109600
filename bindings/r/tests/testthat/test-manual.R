examples <- function(...) checkout("DSGEKIT_SOURCE", "docs", "examples", ...)

# The numbers on each line that matches.
figures <- function(lines, pattern) {
  lines <- grep(pattern, lines, value = TRUE)
  lapply(regmatches(lines, gregexpr("(?<= )-?[0-9]+\\.?[0-9]*", lines, perl = TRUE)), as.numeric)
}

test_that("the example script gets the numbers of the C program", {
  data <- examples("us_quarterly.csv")
  from_c <- system2(checkout("DSGEKIT_BUILD", "docs", "examples", "inflation_target"),
                    shQuote(data), stdout = TRUE)
  chart <- tempfile(fileext = ".png")
  from_r <- rscript(examples("inflation_target.R"), data, chart)
  expect_null(attr(from_r, "status"))
  expect_gt(file.size(chart), 1e4)
  expect_equal(figures(from_r, "^Log-lik"), figures(from_c, "^Log-lik"))
  rows <- "^(gamma|alpha|rho_|sig_|delta_)\\w* +[0-9]"
  expect_length(figures(from_r, rows), 16)
  # The two round to different digits.
  expect_lt(max(abs(unlist(figures(from_r, rows)) - unlist(figures(from_c, rows)))), 1e-5)
  expect_length(figures(from_c, "^[0-9]{4}Q"), 11)
  expect_equal(lapply(figures(from_r, "^ [0-9]{4}\\."), `[`, -1), figures(from_c, "^[0-9]{4}Q"))
})

test_that("the snippets of the manual run, each page's in turn", {
  root <- checkout("DSGEKIT_SOURCE")
  pages <- c(file.path(root, "README.md"),
             list.files(file.path(root, "docs"), "\\.md$", full.names = TRUE, recursive = TRUE))
  folder <- tempfile()
  dir.create(folder)
  file.copy(list.files(examples(), full.names = TRUE), folder)
  previous <- setwd(folder)
  pdf(NULL)
  on.exit({
    dev.off()
    setwd(previous)
  })
  with_snippets <- character()
  for (page in pages) {
    text <- paste(readLines(page, encoding = "UTF-8"), collapse = "\n")
    code <- regmatches(text, gregexpr("(?s)(?<=```r\n).*?(?=```)", text, perl = TRUE))[[1]]
    if (length(code) == 0) next
    with_snippets <- c(with_snippets, basename(page))
    script <- parse(text = code)
    expect_error(capture.output(silently(
      source(exprs = script, local = new.env(parent = globalenv()), print.eval = TRUE)
    )), NA, info = page)
  }
  expect_equal(setdiff(c("README.md", "r.md"), with_snippets), character())
})
