# Named arguments as the library's options, and progress.

solve_topics <- c("solve", "steady")
filter_topics <- c("filter", "data", solve_topics)

options_of <- function(topics) do.call(c, unname(the$options[topics]))

dsge_options <- function(topic = NULL) {
  unknown <- setdiff(topic, names(the$options))
  if (length(unknown) > 0) {
    fail("unknown topic ", quoted(unknown), "; there are ", quoted(names(the$options)))
  }
  rows <- lapply(topic %or% names(the$options), function(name) {
    options <- the$options[[name]]
    data.frame(topic = name, option = names(options), kind = vapply(options, `[[`, "", "kind"),
               help = vapply(options, `[[`, "", "help"), row.names = NULL)
  })
  do.call(rbind, rows)
}

words <- function(value) {
  if (is.logical(value)) {
    return(tolower(value))
  }
  if (is.numeric(value)) sprintf("%.17g", as.double(value)) else as.character(value)
}

macro_text <- function(value) {
  if (length(value) == 1) {
    return(words(value))
  }
  items <- if (is.character(value)) dQuote(value, FALSE) else words(value)
  paste0("[", paste(items, collapse = ", "), "]")
}

# How the options that have parts are written from a named list, and what goes between the parts.
named_forms <- list(
  defines = list(part = function(name, value) paste0(name, "=", macro_text(value)), gap = "\n"),
  grid = list(part = function(name, value) paste0(name, "=", paste(words(value), collapse = ":")),
              gap = " "),
  groups = list(part = function(name, value) {
    paste0(if (grepl("'", name)) dQuote(name, FALSE) else sQuote(name, FALSE), ": ",
           paste(value, collapse = ", "))
  }, gap = "; ")
)

option_text <- function(name, value, kind) {
  form <- named_forms[[name]]
  if (!is.null(form) && !is.null(names(value))) {
    return(paste(unlist(Map(form$part, names(value), value)), collapse = form$gap))
  }
  several <- kind %in% c("names", "numbers") || name %in% c("defines", "include_path")
  if (!is.atomic(value) || anyNA(value) || (!several && length(value) != 1)) {
    fail("option '", name, "' takes ", if (several) "a vector" else "one value", " with no NA",
         class = "dsge_bad_option")
  }
  paste(words(value), collapse = "\n")
}

# Checks named arguments against the options of `topics`, and gives them as a list of texts.
as_settings <- function(arguments, topics) {
  given <- names(arguments) %or% character(length(arguments))
  if (any(given == "") || anyDuplicated(given)) {
    fail("each option must be given once, by name", class = "dsge_bad_option")
  }
  known <- options_of(topics)
  unused <- setdiff(given, names(known))
  if (length(unused) > 0) {
    fail("this call has no use for the option ", quoted(unused), "; it takes ",
         if (length(known) == 0) "none" else paste(sort(unique(names(known))), collapse = ", "),
         class = "dsge_bad_option")
  }
  arguments <- Filter(Negate(is.null), arguments)
  Map(function(name, value) option_text(name, value, known[[name]]$kind),
      names(arguments), arguments)
}

but_progress <- function(arguments) `[[<-`(arguments, "progress", NULL)

only_topics <- function(settings, topics) settings[names(settings) %in% names(options_of(topics))]

options_handle <- function(settings, handle = make("dsge_options_create")) {
  for (name in names(settings)) {
    native("dsge_options_set_text", handle, c(name, settings[[name]]))
  }
  handle
}

# A line on the console that appears after a second, so that quick calls stay silent.
progress_bar <- function(delay = 1) {
  start <- proc.time()[["elapsed"]]
  width <- 0
  show <- function(text) {
    cat("\r", formatC(text, width = -width), if (text == "") "\r", sep = "", file = stderr())
    width <<- nchar(text)
  }
  report <- function(stage, done, total) {
    seconds <- proc.time()[["elapsed"]] - start
    if (seconds >= delay) {
      share <- if (total > 0) {
        sprintf("[%-30s] %3.0f%%", strrep("=", 30 * min(done / total, 1)), 100 * done / total)
      } else {
        format(done)
      }
      show(sprintf("%s %s, %.0f s", stage, share, seconds))
    }
    FALSE
  }
  list(report = report, close = function() if (width > 0) show(""))
}

as_reporter <- function(progress) {
  if (is.function(progress)) {
    return(list(report = progress, close = invisible))
  }
  if (!isTRUE(progress) && !isFALSE(progress)) {
    fail("'progress' must be TRUE, FALSE or a function")
  }
  progress_bar(delay = if (progress) 1 else Inf)
}

close_progress <- function(scope) if (!is.null(scope$close)) scope$close()

reporting_options <- function(settings, progress) {
  reporter <- as_reporter(progress %or% getOption("dsgekit.progress", interactive()))
  scope <- the$scope
  close_progress(scope)
  scope$close <- reporter$close
  report <- function(...) scope$interrupted || isTRUE(reporter$report(...))
  options <- options_handle(settings)
  native("dsge_options_set_progress", c(options, callback_handle(report)))
  options
}

# An interrupt only cancels the library's call, at its next report, so that it can hand over what
# it has. A second one is an ordinary interrupt.
resumably <- function(expression, scope = the$scope) {
  force(scope)
  withCallingHandlers(expression, interrupt = function(condition) {
    if (!scope$interrupted) {
      scope$interrupted <- TRUE
      tryInvokeRestart("resume")
    }
  })
}
