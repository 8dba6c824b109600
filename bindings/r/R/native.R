# The only callers of .C. The package's objects are plain R values; handles are made for one call,
# within scoped(), and freed when it ends.

the <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  the$session <- new.env(parent = emptyenv())
  the$options <- scoped(read_result(make("dsge_options_describe")))
}

fail <- function(..., class = "dsge_bad_argument") {
  stop(errorCondition(paste0(...), class = c(class, "dsge_call_error", "dsge_error")))
}

warn <- function(...) warning(warningCondition(paste0(...), class = "dsge_warning"))

quietly <- function(expression) suppressWarnings(expression, classes = "dsge_warning")

with_warnings <- function(expression) {
  warnings <- list()
  value <- withCallingHandlers(expression, warning = function(condition) {
    warnings <<- c(warnings, list(condition))
    invokeRestart("muffleWarning")
  })
  list(value = value, warnings = warnings)
}

quoted <- function(texts) paste0("'", texts, "'", collapse = ", ")

`%or%` <- function(value, default) if (is.null(value)) default else value

# .C would translate marked strings to the locale's encoding, and the library wants UTF-8.
utf8_bytes <- function(texts) {
  texts <- as.character(texts)
  known <- Encoding(texts) != "unknown" | l10n_info()[["Latin-1"]]
  texts[known] <- enc2utf8(texts[known])
  Encoding(texts) <- "unknown"
  texts
}

native <- function(name, handles = NULL, texts = NULL, numbers = NULL, values = NULL,
                   bytes = raw()) {
  .C(C_dsgekit_call, name, lengths(list(handles, texts, numbers, values, bytes)),
     as.integer(handles), if (is.null(texts)) character() else utf8_bytes(texts),
     as.double(numbers), values = as.double(values), bytes = bytes, out = 0L, NAOK = TRUE)
}

native_texts <- function(name, ...) {
  bytes <- native(name, ..., bytes = raw(native(name, ...)$out))$bytes
  ends <- which(bytes == 0)
  # readBin() would break a long text into pieces.
  starts <- c(1L, ends + 1L)
  texts <- vapply(seq_along(ends), function(i) rawToChar(bytes[starts[i]:ends[i]]), "")
  Encoding(texts) <- "UTF-8"
  texts
}

free <- function(handles) .C(C_dsgekit_free, handles, length(handles))

new_scope <- function() list2env(list(handles = integer(), interrupted = FALSE))

scoped <- function(expression) {
  outer <- the$scope
  the$scope <- new_scope()
  on.exit({
    ended <- the$scope
    the$scope <- outer
    free(ended$handles)
    close_progress(ended)
  })
  expression
}

own <- function(handle) {
  force(handle)
  the$scope$handles <- c(the$scope$handles, handle)
  handle
}

make <- function(name, ...) own(native(name, ...)$out)

callback_handle <- function(fun) own(.C(C_dsgekit_callback, fun, out = 0L)$out)

# What users store must open in every later release. To change what an object holds, raise the
# format and have current() bring the older ones up to date.
stored_format <- 1L

stamped <- function(value, class, ...) {
  structure(value, class = class, dsge_format = stored_format, ...)
}

current <- function(object) {
  format <- attr(object, "dsge_format") %or% stored_format
  if (format > stored_format) {
    fail("this object was stored in format ", format, " by a later dsgekit; upgrade to use it",
         class = "dsge_bad_data")
  }
  object
}

dsge_version <- function() native_texts("dsge_version")
