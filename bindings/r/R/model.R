# A model is a value: its source and the changes to it since, from which a handle is made at will.

name_lists <- c("variables", "shocks", "parameters", "observables", "estimated", "deterministic")

names_in <- function(handle, list, what = "dsge_model_name") {
  native_texts(what, handle, numbers = match(list, name_lists) - 1)
}

source_handle <- function(source) {
  if (!is.null(source$form)) {
    return(matrices_model_handle(source))
  }
  make("dsge_model_parse", options_handle(source$settings), source$name,
       bytes = charToRaw(source$text))
}

steady_state_relay <- function(fun, variables, parameters) {
  lapply(list(fun, variables, parameters), force)
  function(values, vectors) {
    answer <- unlist(fun(stats::setNames(values, parameters),
                         stats::setNames(vectors[[1]], variables)))
    if (is.null(answer)) {
      return(NULL)
    }
    all <- stats::setNames(unlist(vectors), c(variables, parameters))
    if (is.null(names(answer))) {
      answer <- stats::setNames(in_order(answer, variables, "the steady state"), variables)
    }
    all[names(named_numbers(answer, "the steady state", names(all)))] <- answer
    list(unname(all[variables]), unname(all[parameters]))
  }
}

# The names of the changes and their fields are part of the stored format.
change <- function(name, texts = NULL, numbers = NULL, fun = NULL) {
  list(name = name, texts = texts, numbers = unname(numbers), fun = fun)
}

apply_change <- function(handle, change) {
  other <- switch(change$name,
    dsge_model_set_estimates = {
      estimates <- stats::setNames(change$numbers, change$texts)
      result_handle(list(estimates = estimates))
    },
    dsge_model_set_steady_state_function = if (is.null(change$fun)) 0L else callback_handle(
      steady_state_relay(change$fun, names_in(handle, "variables"), names_in(handle, "parameters"))
    )
  )
  if (is.null(other)) {
    native(change$name, handle, change$texts, change$numbers)
  } else {
    native(change$name, c(handle, other))
  }
}

# The warnings were given when the model was first made.
model_handle <- function(model) {
  quietly({
    handle <- source_handle(current(model)$source)
    for (change in model$changes) apply_change(handle, change)
    handle
  })
}

new_model <- function(handle, source, changes) {
  lists <- lapply(stats::setNames(nm = name_lists), names_in, handle = handle)
  long_names <- lapply(c("variables", "shocks"), names_in, handle = handle,
                       what = "dsge_model_long_name")
  stamped(c(list(name = source$name), lists, list(
    long_names = stats::setNames(unlist(long_names), c(lists$variables, lists$shocks)),
    source = source, changes = changes
  )), "dsge_model")
}

# Drops the assignment that this one undoes, so that a loop does not make the list grow.
record <- function(changes, latest) {
  assignments <- c("dsge_model_set_parameter", "dsge_model_set_estimates")
  for (i in rev(seq_along(changes))) {
    if (!all(c(latest$name, changes[[i]]$name) %in% assignments)) break
    if (identical(changes[[i]][c("name", "texts")], latest[c("name", "texts")])) {
      return(c(changes[-i], list(latest)))
    }
  }
  c(changes, list(latest))
}

changed <- function(model, changes) {
  scoped({
    handle <- model_handle(model)
    for (change in changes) apply_change(handle, change)
    new_model(handle, model$source, Reduce(record, changes, model$changes))
  })
}

model_of <- function(x) {
  model <- if (inherits(x, "dsge_model")) x else attr(current(x), "model")
  if (!inherits(model, "dsge_model")) {
    fail("a model from dsge_model(), a solution or a fit is needed, not ", quoted(class(x)[1]))
  }
  current(model)
}

named_numbers <- function(values, what, known = NULL) {
  values <- unlist(values)
  if (length(values) > 0 && (!is.numeric(values) || is.null(names(values)))) {
    fail(what, " must be numbers with names")
  }
  unknown <- setdiff(names(values), known %or% names(values))
  if (length(unknown) > 0) fail(what, " has the unknown name ", quoted(unknown))
  values
}

# A value for each of `wanted`: by name if there are names, and otherwise by position.
in_order <- function(values, wanted, what) {
  values <- if (is.matrix(values) && nrow(values) == 1) values[1, ] else unlist(values)
  fits <- length(values) == length(wanted) && setequal(names(values) %or% wanted, wanted)
  if (!fits || !(is.numeric(values) || all(is.na(values)))) {
    fail(what, " must have one number for each of ", quoted(wanted))
  }
  as.double(if (is.null(names(values))) values else values[wanted])
}

dsge_model <- function(file = NULL, ..., text = NULL, parameters = NULL, observables = NULL) {
  settings <- as_settings(list(...), "model")
  if (is.null(file) == is.null(text) || !is.character(text %or% "")) {
    fail("give either 'file', the name of a .mod file or a catalog model, or 'text'")
  }
  model <- scoped({
    options <- options_handle(settings)
    handle <- if (is.null(text)) {
      make("dsge_model_load", options, path_of(file))
    } else {
      make("dsge_model_parse", options, "text",
           bytes = charToRaw(paste(utf8_bytes(text), collapse = "\n")))
    }
    name <- if (is.null(text) && file.exists(file)) normalizePath(file) else file %or% "text"
    # Macros are expanded in the text, which leaves one option with an effect.
    new_model(handle, list(name = name, text = native_texts("dsge_model_text", handle),
                           settings = settings[names(settings) == "reevaluate"]), list())
  })
  if (is.null(c(parameters, observables))) {
    return(model)
  }
  update(model, parameters = parameters, observables = observables)
}

update.dsge_model <- function(object, parameters = NULL, ..., observables = NULL, fix = NULL,
                              steady_guess = NULL, steady_state) {
  as_settings(list(...), NULL)
  object <- model_of(object)
  assignments <- function(name, values, what) {
    values <- named_numbers(values, what)
    unname(Map(change, name, names(values), values)[seq_along(values)])
  }
  changes <- c(
    if (!is.null(observables)) list(change("dsge_model_set_observables", observables)),
    if (length(parameters)) assignments("dsge_model_set_parameter", parameters, "'parameters'"),
    if (length(fix)) assignments("dsge_model_fix_parameter", fix, "'fix'")
  )
  if (!is.null(steady_guess)) {
    guess <- in_order(steady_guess, object$variables, "'steady_guess'")
    changes <- c(changes, list(change("dsge_model_set_steady_guess", numbers = guess)))
  }
  if (!missing(steady_state)) {
    fun <- if (!is.null(steady_state)) match.fun(steady_state)
    changes <- c(changes, list(change("dsge_model_set_steady_state_function", fun = fun)))
  }
  changed(object, changes)
}

# One change for each parameter, with the other fields recycled.
for_each_parameter <- function(x, name, texts, numbers) {
  count <- length(texts[[1]])
  if (!all(lengths(c(texts, numbers)) %in% c(1, count)) || !is.character(texts[[1]]) ||
        !all(vapply(numbers, function(field) is.numeric(field) || all(is.na(field)), TRUE))) {
    fail("give the parameters' names, and for the other arguments one value or one for each")
  }
  pick <- function(fields, i) unlist(lapply(fields, function(field) rep_len(field, count)[i]))
  changed(model_of(x), lapply(seq_len(count), function(i) {
    change(name, pick(texts, i), pick(numbers, i))
  }))
}

dsge_estimate_parameter <- function(x, name, initial = NA, lower = NA, upper = NA) {
  for_each_parameter(x, "dsge_model_estimate_parameter", list(name), list(initial, lower, upper))
}

dsge_set_prior <- function(x, name, shape, mean = NA, sd = NA, p3 = NA, p4 = NA) {
  for_each_parameter(x, "dsge_model_set_prior", list(name, shape %or% ""), list(mean, sd, p3, p4))
}

coef.dsge_model <- function(object, parm = object$parameters, ...) {
  scoped({
    handle <- model_handle(object)
    vapply(parm, function(name) {
      nan_to_na(native("dsge_model_get_parameter", handle, name, values = 0)$values)
    }, 0)
  })
}

print.dsge_model <- function(x, ...) {
  cat("DSGE model ", basename(current(x)$name), "\n", sep = "")
  for (list in name_lists[lengths(x[name_lists]) > 0]) {
    names <- x[[list]]
    shown <- c(utils::head(names, 30), if (length(names) > 30) "...")
    heading <- sprintf("%5d %-14s", length(names), list)
    lines <- strwrap(paste(shown, collapse = " "), max(getOption("width") - 20, 20))
    cat(paste0(format(c(heading, character(length(lines) - 1))), lines, "\n"), sep = "")
  }
  invisible(x)
}

summary.dsge_model <- function(object, ...) {
  entries <- scoped(read_result(make("dsge_model_describe", model_handle(object))))
  as_result(entries, "model_summary", model = object)
}

print.dsge_model_summary <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  print(attr(x, "model"))
  cat("\nParameters:\n")
  print(x$parameters, digits = digits)
  if (!is.null(x$initial)) {
    table <- data.frame(x[c("initial", "lower", "upper")])
    if (!all(is.na(x$prior_mean))) {
      table <- data.frame(table, prior = unlist(x$prior_shape)[rownames(table)],
                          mean = x$prior_mean, sd = x$prior_sd)
    }
    cat("\nEstimated:\n")
    print(table, digits = digits)
  }
  invisible(x)
}

dsge_catalog <- function(name = NULL) {
  names <- native_texts("dsge_catalog_name")
  texts <- vapply(names, function(each) native_texts("dsge_catalog_text", texts = each), "")
  if (is.null(name)) {
    return(data.frame(name = names, description = sub("^// *([^\n]*).*", "\\1", unname(texts))))
  }
  if (!is_text(name) || !name %in% names) fail("the catalog has ", quoted(names))
  texts[[name]]
}
