# Tables: data frames, matrices, ts and files in; ts or data frames out.

date_pattern <- "^([0-9]{4})(Q[1-4]|M[0-9]{1,2})?$"
date_columns <- c("date", "dates", "datum", "time", "period", "year", "quarter", "month",
                  "observation_date", "time_period")

period_labels <- function(series) {
  frequency <- stats::frequency(series)
  mark <- c("1" = "", "4" = "Q", "12" = "M")[as.character(frequency)]
  if (is.na(mark)) {
    fail("a ts must be annual, quarterly or monthly, not of frequency ", frequency,
         class = "dsge_bad_data")
  }
  count <- round(stats::tsp(series)[1] * frequency) + seq_len(NROW(series)) - 1
  # A ts that was given no start counts from year 1, and so has no dates.
  if (count[1] >= 1000 * frequency) {
    paste0(count %/% frequency, mark, if (frequency > 1) count %% frequency + 1)
  }
}

are_dates <- function(labels) length(labels) > 0 && grepl(date_pattern, labels[1])

dated <- function(values, first) {
  part <- sub(date_pattern, "\\2", first)
  year <- as.numeric(sub(date_pattern, "\\1", first))
  if (part == "") {
    return(stats::ts(values, start = year))
  }
  stats::ts(values, start = c(year, as.numeric(substring(part, 2))),
            frequency = if (startsWith(part, "Q")) 4 else 12)
}

is_text <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

# A file's bytes, so that an object that was made from it does not depend on it.
read_table_file <- function(path) {
  if (!utils::file_test("-f", path)) {
    fail("cannot find the data file '", path, "'", class = "dsge_file_error")
  }
  if (grepl("\\.(xlsx?|mat|m)$", path, ignore.case = TRUE)) {
    fail("'", path, "' is not delimited text: read it into a data frame first",
         class = "dsge_unsupported")
  }
  structure(list(bytes = readBin(path, "raw", file.size(path)), source = path),
            class = "dsge_table_file")
}

as_table <- function(x) if (is_text(x)) read_table_file(x) else x

cell_texts <- function(column) {
  if (inherits(column, c("Date", "POSIXt"))) {
    return(format(column, "%Y-%m-%d"))
  }
  if (inherits(column, c("yearqtr", "yearmon"))) {
    frequency <- if (inherits(column, "yearqtr")) 4 else 12
    count <- round(unclass(column) * frequency)
    return(paste0(count %/% frequency, if (frequency == 4) "Q" else "M", count %% frequency + 1))
  }
  if (is.numeric(column)) {
    return(words(column))
  }
  ifelse(is.na(column), "NA", paste0("\"", gsub("\"", "\"\"", column), "\""))
}

# Dates are left to the library's reader, so that a data frame means what its CSV file would.
parsed_frame <- function(frame, settings) {
  cells <- lapply(frame, cell_texts)
  lines <- c(paste(cell_texts(names(frame)), collapse = ","),
             do.call(paste, c(unname(cells), sep = ",")))
  make("dsge_data_parse", options_handle(utils::modifyList(settings, list(decimal = "."))),
       "the data frame, counting its names as row 1",
       bytes = charToRaw(utf8_bytes(paste0(lines, "\n", collapse = ""))))
}

as_frame <- function(x) {
  if (is.numeric(x) && is.null(dim(x))) {
    x <- as.list(x)
  }
  if (is.null(colnames(x) %or% names(x)) || !(is.list(x) || is.matrix(x))) {
    fail("a table must be a data frame, a file's name, or a matrix or ts with column names; for ",
         "one series use ts(cbind(name = values), ...)", class = "dsge_bad_data")
  }
  if (is.list(x) && (length(unique(lengths(x))) > 1 || any(vapply(x, NCOL, 1L) > 1))) {
    fail("the columns of a table must be vectors of one length", class = "dsge_bad_data")
  }
  as.data.frame(x, check.names = FALSE, optional = TRUE)
}

has_date_column <- function(frame) any(tolower(names(frame)) %in% date_columns)

# Row names that are bare numbers are left from subsetting, and are not years.
is_date_text <- function(name) grepl("[0-9]{4}", name) && !grepl("^[0-9]+\\.?[0-9]*$", name)

with_date_column <- function(x) {
  if (inherits(x, "zoo")) {
    return(cbind(date = attr(x, "index"), as_frame(unclass(x))))
  }
  frame <- as_frame(x)
  if (is_date_text(rownames(frame)[1]) && !has_date_column(frame)) {
    frame <- cbind(date = rownames(frame), frame)
  }
  frame
}

# Columns that are ts have their own dates, which as.data.frame() would drop.
aligned <- function(x) {
  series <- if (is.list(x)) Filter(function(column) stats::is.ts(column) && NCOL(column) == 1, x)
  if (length(series) == 0 || is.null(names(x))) {
    return(x)
  }
  spans <- unique(lapply(series, function(column) round(stats::tsp(column), 4)))
  if (length(spans) == 1) {
    is_undated <- !has_date_column(x) && all(vapply(x, is.numeric, TRUE))
    return(if (is_undated) stats::ts(as_frame(x), spans[[1]][1], frequency = spans[[1]][3]) else x)
  }
  if (length(series) < length(x) || length(unique(lapply(spans, `[`, 3))) > 1) {
    fail("the columns ", quoted(names(series)), " cover different periods; they can be lined up ",
         "only if all columns are ts of one frequency", class = "dsge_bad_data")
  }
  `colnames<-`(do.call(stats::ts.union, unname(as.list(x))), names(x))
}

created_frame <- function(frame, first_date = NULL) {
  make("dsge_data_create", NULL, c(first_date %or% "", names(frame)),
       unlist(frame, use.names = FALSE))
}

data_handle <- function(x, settings = list()) {
  x <- as_table(x)
  if (is.null(x)) {
    return(0L)
  }
  if (inherits(x, "dsge_table_file")) {
    return(make("dsge_data_parse", options_handle(settings), x$source, bytes = x$bytes))
  }
  x <- aligned(x)
  if (stats::is.ts(x)) {
    return(created_frame(as_frame(as.matrix(x)), period_labels(x)[1]))
  }
  frame <- with_date_column(x)
  is_plain <- function(column) is.numeric(column) && !any(is.infinite(column))
  if (has_date_column(frame) || !all(vapply(frame, is_plain, TRUE))) {
    return(parsed_frame(frame, settings))
  }
  created_frame(frame)
}

read_data <- function(handle) {
  rows <- native("dsge_data_rows", handle)$out
  names <- native_texts("dsge_data_name", handle)
  columns <- lapply(stats::setNames(nm = names), function(name) {
    tryCatch(nan_to_na(native("dsge_data_get", handle, name, values = double(rows))$values),
             dsge_bad_data = function(error) {
               warn("column '", name, "' is left out: ", conditionMessage(error))
               NULL
             })
  })
  frame <- as.data.frame(Filter(Negate(is.null), columns), check.names = FALSE)
  dates <- native_texts("dsge_data_date", handle)
  if (length(dates) > 0) dated(as.matrix(frame), dates[1]) else frame
}

dsge_data <- function(x, ...) {
  scoped(read_data(data_handle(x, as_settings(list(...), "data"))))
}
