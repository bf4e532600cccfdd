# Arguments written as they are for glm(), sandwich and survey. `frame` is the wrapper's own.

# `cluster = ~id` names a column, as it does in sandwich and survey.
column_names <- function(x) {
  if (!inherits(x, "formula")) return(x)
  if (length(x) != 2 || !all(setdiff(all.names(x), all.vars(x)) %in% c("~", "+"))) {
    refuse("a formula here can only name columns, as in ~id.")
  }
  all.vars(x)
}

# Without `data`, the variables are those around the formula, as in with(imputations, fit_...()).
read_data_around_formula <- function(frame) {
  if (!all(c("formula", "data") %in% names(frame)) || !eval(quote(missing(data)), frame)) return()
  if (!inherits(frame$formula, "formula")) return()
  given <- lapply(setdiff(names(frame), c("data", "...")), function(name) {
    tryCatch(frame[[name]], error = function(error) NULL)
  })
  names <- unique(unlist(lapply(given, function(value) {
    if (inherits(value, "formula")) all.vars(value) else if (is.character(value)) value[1]
  })))
  around <- environment(frame$formula)
  columns <- Filter(is.atomic, mget(names, around, ifnotfound = list(NULL), inherits = TRUE))
  rows <- length(columns[[all.vars(frame$formula)[1]]])
  if (rows == 0) refuse("Give the data, as a data frame.")
  frame$data <- list2DF(columns[lengths(columns) == rows])
}

# `weights = w` names a column too. glm() would let it hide a variable w without a word.
read_bare_columns <- function(frame, call) {
  for (name in intersect(c("cluster", "weights"), names(frame))) {
    written <- do.call(substitute, list(as.name(name), frame))
    if (!is.name(written)) next
    column <- as.character(written)
    data <- frame[["data"]] %||% frame[["new"]]
    if (!column %in% names(data)) next
    value <- tryCatch(frame[[name]], error = function(error) data[[column]])
    if (is.function(value) || identical(value, data[[column]])) {
      frame[[name]] <- column
    } else if (is.atomic(value) && length(value) > 1) {
      refuse(
        name, ": ", column, " is both a column of the data and a variable with other values. ",
        "Write ~", column, " for the column, or (", column, ") for the variable.",
        call = call
      )
    }
  }
}

# `family = Gamma(link = "log")` gives both a family and a link.
with_family_named <- function(arguments, frame, call) {
  family <- arguments$family
  link_given <- !eval(quote(missing(link)), frame)
  if (is.function(family) && "link" %in% names(formals(family))) {
    family <- do.call(family, if (link_given) arguments["link"] else list())
  }
  if (!inherits(family, "family")) return(arguments)
  if (link_given && !identical(arguments$link, family$link)) {
    refuse("The family has the ", family$link, " link, but link differs. Give one.", call = call)
  }
  replace(arguments, c("family", "link"), family[c("family", "link")])
}

# dplyr's groups matter unless the answer has a value for each row, or `by` names them.
warn_of_groups <- function(name, arguments, value, call) {
  by <- column_names(arguments[["by"]])
  for (table in grouped_tables(arguments)) {
    groups <- setdiff(names(attr(table, "groups")), c(".rows", names(by), if (is.character(by)) by))
    row_by_row <- !inherits(value, "pyutil_result") && NROW(value) == nrow(table) && is.null(by)
    if (length(groups) == 0 || row_by_row || name == "write_table") next
    caution(
      "The data are grouped by ", toString(groups), ", but ", name, "() took all the rows ",
      "together. For an answer in each group, use dplyr::group_map() or dplyr::group_modify(). ",
      "If you meant them together, use dplyr::ungroup().",
      call = call
    )
  }
}

grouped_tables <- function(x) {
  if (inherits(x, "grouped_df")) return(list(x))
  if (is.list(x) && !is.object(x)) do.call(c, lapply(unname(x), grouped_tables))
}

# An appraisal's arrays lose their dimnames in crossing, so each goes as a row for each cell, as
# pyutil/readers/cells/arrays.py lays out one from a file.
with_arrays_as_tables <- function(x) {
  if (is.list(x) && !is.object(x)) return(lapply(x, with_arrays_as_tables))
  if (length(dim(x)) < 3 || is.null(unlist(dimnames(x)))) return(x)
  made_up <- list(paste0("V", seq_len(max(dim(x)))))
  as.data.frame.table(x, base = made_up)
}
