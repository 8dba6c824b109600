# Models given as matrices.

# For each form in the library's order, its matrices in order, with the sizes of their rows and
# columns. The library sees only lengths, so a transposed matrix has to be caught here.
matrix_forms <- list(
  klein = c(A = "ss", B = "ss", C = "sx", P = "xx", X = "xe", Z = "dv", mean = "d1"),
  static_block = c(A = "ff", B = "fs", C = "fx", D = "ss", F = "sf", G = "ss", H = "sf", J = "sx",
                   P = "xx", X = "xe", Z = "dv", mean = "d1"),
  second_order = c(alpha0 = "ss", alpha1 = "ss", alpha2 = "ss", beta0 = "sx", beta1 = "sx",
                   rho = "xx", X = "xe", Z = "dv", mean = "d1"),
  state_space = c(A = "ss", B = "se", C = "ds", mean = "d1")
)

matrix_shapes <- function(source) {
  count <- function(...) sum(lengths(source$lists[c(...)]))
  sizes <- c(s = count("predetermined", "forward", "endogenous", "states"), f = count("static"),
             x = count("exogenous"), e = count("shocks"), d = count("observables"), "1" = 1)
  sizes[["v"]] <- sum(sizes[c("s", "f", "x")])
  lapply(strsplit(matrix_forms[[source$form]], ""), function(letters) unname(sizes[letters]))
}

matrix_values <- function(value, name, shape) {
  given <- dim(value) %or% if (min(shape) <= 1 && length(value) == prod(shape)) shape
  if (!(is.numeric(value) || is.logical(value)) ||
        (!is.null(shape) && !identical(as.double(given), shape))) {
    fail("'", name, "' must be a numeric matrix of ", shape[1], " by ", shape[2])
  }
  as.double(value)
}

matrices_relay <- function(source) {
  shapes <- matrix_shapes(source)
  function(values, vectors) {
    answer <- source$fill(stats::setNames(values, source$lists$parameters))
    if (is.null(answer)) {
      return(NULL)
    }
    if (!is.list(answer) || !all((names(answer) %or% "") %in% names(shapes))) {
      fail("'fill' must return NULL or a list with names among ", quoted(names(shapes)))
    }
    names(vectors) <- names(shapes)
    vectors[names(answer)] <- Map(matrix_values, answer, names(answer), shapes[names(answer)])
    vectors
  }
}

matrices_model_handle <- function(source) {
  handle <- make("dsge_matrices_create", numbers = match(source$form, names(matrix_forms)) - 1)
  for (list in names(source$lists)) {
    native("dsge_matrices_set_names", handle, c(list, source$lists[[list]]))
  }
  shapes <- matrix_shapes(source)
  for (name in names(source$matrices)) {
    value <- source$matrices[[name]]
    native("dsge_matrices_set", handle, name,
           if (is.null(shapes[[name]])) value else matrix_values(value, name, shapes[[name]]))
  }
  if (!is.null(source$fill)) {
    native("dsge_matrices_set_function", c(handle, callback_handle(matrices_relay(source))))
  }
  make("dsge_model_from_matrices", handle)
}

dsge_matrix_model <- function(form, ..., matrices = list(), parameters = NULL, fill = NULL) {
  form <- match.arg(form, names(matrix_forms))
  lists <- c(list(...), list(parameters = names(named_numbers(parameters, "'parameters'"))))
  if (any(names(lists) == "") || (length(matrices) > 0 && is.null(names(matrices)))) {
    fail("the lists of names, and the matrices, must be given by name")
  }
  source <- list(name = paste0("from matrices (", form, ")"), form = form, lists = lists,
                 matrices = matrices, fill = if (!is.null(fill)) match.fun(fill))
  update(scoped(new_model(source_handle(source), source, list())), parameters = parameters)
}
