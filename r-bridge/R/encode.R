# An R value as a tree of nodes. The other half is pyutil/bridge/values.py.

encode <- function(x) {
  if (is.null(x)) {
    scalar(NULL)
  } else if (inherits(x, "pyutil_result")) {
    attr(x, "node")
  } else if (inherits(x, "formula")) {
    encode(paste(trimws(deparse(x, 500, control = "digits17")), collapse = " "))
  } else if (is.data.frame(x)) {
    encode_frame(x)
  } else if (is.atomic(x) || inherits(x, "POSIXlt")) {
    encode_vector(x)
  } else if (inherits(x, c("lm", "lme", "gls", "merMod"))) {
    refuse("a model of class ", class(x)[1], " cannot be used as it is. See ?model_means.")
  } else if (is.list(x)) {
    encode_list(x)
  } else {
    refuse("a ", class(x)[1], " cannot be used. Give a vector, list, data frame or formula.")
  }
}

scalar <- function(value) list(kind = "scalar", value = value)

encode_vector <- function(x) {
  if (length(dim(x)) == 2 && !is.null(unlist(dimnames(x)))) {
    columns <- lapply(seq_len(ncol(x)), function(j) encode_column(x[, j]))
    frame_node(columns, encode_labels(rownames(x), nrow(x)), encode_labels(colnames(x), ncol(x)))
  } else if (!is.null(names(x))) {
    index <- encode_labels(names(x))
    list(kind = "series", values = encode_column(x), index = index, name = scalar(NULL))
  } else if (length(x) != 1 || length(dim(x)) > 1) {
    shape <- if (is.null(dim(x))) length(x) else unname(dim(x))
    list(kind = "array", values = encode_column(x), shape = lapply(shape, scalar))
  } else if (is.object(x) || is.na(x) || is.complex(x) || is.raw(x)) {
    list(kind = "cell", values = encode_column(x))
  } else {
    scalar(if (is.character(x)) as_utf8(as.vector(x)) else as.vector(x))
  }
}

encode_list <- function(x) {
  items <- lapply(unname(x), encode)
  if (is.null(names(x))) return(list(kind = "list", items = items))
  if (anyDuplicated(names(x)) || any(names(x) %in% c("", NA))) {
    refuse("give each entry of the list a name of its own, or leave them all unnamed.")
  }
  list(kind = "dict", keys = lapply(as_utf8(names(x)), scalar), items = items)
}

encode_frame <- function(x) {
  # Rows count from 1, so that Python's messages name the rows that R prints.
  rows <- if (.row_names_info(x) > 0) attr(x, "row.names")
  if (is.character(rows)) rows <- as_utf8(rows, strict = FALSE)
  names <- as_utf8(as.character(names(x)), strict = FALSE)
  columns <- Map(encode_frame_column, names, as.list(x), nrow(x), USE.NAMES = FALSE)
  frame_node(columns, encode_labels(rows, nrow(x)), encode_labels(names, ncol(x)))
}

# A column that cannot cross stops only a call that uses it. See pyutil/bridge/unusable.py.
encode_frame_column <- function(name, column, rows) {
  tryCatch(
    {
      if (!inherits(column, "POSIXlt") && (is.list(column) || length(unclass(column)) != rows)) {
        refuse("it holds a list or a table. Make ordinary columns of it.")
      }
      c(encode_column(column), label = variable_label(column))
    },
    pyutil_input_error = function(error) {
      reason <- paste0('Column "', name, '": ', conditionMessage(error))
      list(type = "unusable", length = rows, reason = reason)
    }
  )
}

frame_node <- function(values, index, columns) {
  list(kind = "frame", values = values, index = index, columns = columns)
}

encode_labels <- function(labels, count) {
  if (is.null(labels)) return(list(start = 1L, length = count))
  list(levels = list(encode_column(labels)), names = list(scalar(NULL)))
}
