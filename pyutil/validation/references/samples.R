# A model's formulas and rows, as R sees them, and what both regression models share.

# No text is parsed here. A formula arrives as the tree that pyutil's parser made of it.
as_expression <- function(node, allowed) {
  if (!is.null(node[["name"]])) {
    return(as.name(node[["name"]]))
  }
  if (is.null(node[["call"]])) {
    return(node[["value"]])
  }
  if (!node[["call"]] %in% allowed) stop("a formula cannot call ", node[["call"]])
  arguments <- lapply(node[["arguments"]], as_expression, allowed)
  if (any(nzchar(node[["keywords"]]))) names(arguments) <- node[["keywords"]]
  as.call(c(as.name(node[["call"]]), arguments))
}

# Nothing lies behind this environment, so a formula can reach the data and these functions
# alone. model.frame itself needs `list`.
formula_scope <- function(allowed) {
  functions <- mget(c(allowed, "list"), asNamespace("splines"), "function", inherits = TRUE)
  list2env(modifyList(functions, over_known_values), parent = emptyenv())
}

# Given a missing value, R's own would return NA or stop. pyutil learns from the other values.
over_known_values <- list(
  mean = function(x) mean(x, na.rm = TRUE),
  median = function(x) median(x, na.rm = TRUE),
  sd = function(x) sd(x, na.rm = TRUE),
  poly = function(x, ...) {
    known <- which(!is.na(x))
    basis <- poly(x[known], ...)
    if (anyNA(x)) basis[match(seq_along(x), known), , drop = FALSE] else basis
  }
)

model_sample <- function(outcome, sides, allowed, data, weights, cluster) {
  scope <- formula_scope(allowed)
  formulas <- lapply(unname(sides), function(side) {
    structure(call("~", as_expression(side, allowed)), class = "formula", .Environment = scope)
  })
  utility <- as.vector(eval(as_expression(outcome, allowed), data, scope))
  used <- complete.cases(utility, weights, cluster) & weights > 0
  for (formula in formulas) {
    frame <- model.frame(formula, data, na.action = na.pass)
    if (length(frame)) used <- used & complete.cases(frame)
  }
  utility <- utility[used]
  weights <- weights[used]
  cluster <- cluster[used]
  environment()
}

is_used <- function(sample) sample$used

fitted_frame <- function(formula, sample) {
  do.call(model.frame, list(
    formula, sample$data,
    subset = sample$used, drop.unused.levels = TRUE
  ))
}

design_matrix <- function(formula, sample) {
  frame <- fitted_frame(formula, sample)
  model.matrix(terms(frame), frame)
}

# The columns that lm would keep in a fit to these rows.
estimable <- function(x, rows = TRUE) {
  decomposed <- qr(x[rows, , drop = FALSE])
  x[, sort(decomposed$pivot[seq_len(decomposed$rank)]), drop = FALSE]
}

# The utility of full health in each row that is used, from a number or a column's name.
best_utility <- function(sample, full_health) {
  if (is.character(full_health)) sample$data[[full_health]][sample$used] else full_health
}

# Sums of the rows' influence within each of G clusters, times the root of G / (G - 1).
cluster_totals <- function(influence, cluster, kind, counted = TRUE) {
  if (!kind %in% c("clustered", "survey")) {
    return(influence)
  }
  G <- length(unique(cluster[counted]))
  sqrt(G / (G - 1)) * rowsum(influence, cluster)
}

# Central differences: one row per output of f, and one column per input.
jacobian <- function(f, x, step) {
  steps <- diag(step, length(x))
  do.call(cbind, lapply(seq_along(x), function(i) {
    (f(x + steps[, i]) - f(x - steps[, i])) / (2 * steps[i, i])
  }))
}
