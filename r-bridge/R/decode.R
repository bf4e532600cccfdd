# A tree of nodes as an R value. The other half is pyutil/bridge/values.py.

decode <- function(node) {
  switch(node$kind,
    scalar = ,
    path = nan_as_na(node$value),
    cell = decode_column(node$values),
    tuple = ,
    list = simplified(lapply(node$items, decode)),
    dict = decode_dict(node),
    array = decode_array(node),
    series = decode_series(node),
    frame = decode_frame(node),
    instance = decode_instance(node),
    figure = structure(list(png = node$png, chart = decode(node$chart)), class = "pyutil_figure")
  )
}

# Single values of one type make a vector.
simplified <- function(items) {
  if (length(items) == 0) return(character())
  single <- vapply(items, function(x) is.atomic(x) && length(x) == 1 && is.null(attributes(x)), NA)
  if (all(single) && length(unique(lapply(items, mode))) == 1) unlist(items) else items
}

decode_dict <- function(node) {
  name <- function(key) paste(as_names(decode(key)), collapse = ":")
  stats::setNames(lapply(node$items, decode), vapply(node$keys, name, ""))
}

decode_array <- function(node) {
  values <- decode_column(node$values)
  if (length(node$shape) > 1) dim(values) <- vapply(node$shape, decode, 0L)
  values
}

# A result keeps its node, from which Python rebuilds it exactly, in this session or a later one.
decode_instance <- function(node) {
  fields <- lapply(c(node$fields, node$properties), decode)
  if (is.null(node$classes)) return(fields)
  node$properties <- NULL
  structure(fields, class = node$classes, node = node)
}

# The levels of an index: none if it only counts the rows.
decode_levels <- function(labels) {
  if (is.null(labels$start)) return(lapply(labels$levels, decode_column))
  if (labels$start %in% 0:1) list() else list(labels$start + seq_len(labels$length) - 1L)
}

decode_names <- function(labels) {
  levels <- decode_levels(labels)
  if (length(levels)) do.call(paste, c(lapply(levels, as_names), sep = ":"))
}

# Values by patient and visit are not one for each row of the input, and R would recycle a vector.
decode_series <- function(node) {
  titles <- unlist(lapply(node$index$names, decode))
  if (length(titles) < 2) {
    return(stats::setNames(decode_column(node$values), decode_names(node$index)))
  }
  name <- as_names(decode(node$name) %||% "value")
  decode_frame(frame_node(list(node$values), node$index, encode_labels(name)))
}

decode_frame <- function(node) {
  columns <- lapply(node$values, function(x) structure(decode_column(x), label = x[["label"]]))
  names(columns) <- decode_names(node$columns) %||% seq_along(columns)
  index <- decode_levels(node$index)
  rows <- node$index$length %||% length(index[[1]])
  if (length(index) == 1 && identical(index[[1]], names(columns)) && is_numbers(columns)) {
    return(matrix(unlist(columns, use.names = FALSE), rows, dimnames = index[c(1, 1)]))
  }
  titles <- vapply(node$index$names, function(name) as_names(decode(name) %||% ""), "")
  if (length(index) == 0) {
    row_names <- .set_row_names(rows)
  } else if (length(index) == 1 && !any(nzchar(titles)) && can_name_rows(index[[1]])) {
    row_names <- if (is.integer(index[[1]])) index[[1]] else as_names(index[[1]])
  } else {
    row_names <- .set_row_names(rows)
    names(index) <- make.unique(ifelse(nzchar(titles), titles, "label"), sep = "_")
    columns <- c(index[!names(index) %in% intersect(titles, names(columns))], columns)
  }
  structure(columns, class = "data.frame", row.names = row_names)
}

is_numbers <- function(columns) length(columns) > 0 && all(vapply(columns, is.double, NA))

can_name_rows <- function(labels) !anyNA(labels) && !anyDuplicated(labels)

`%||%` <- function(x, otherwise) if (is.null(x)) otherwise else x
