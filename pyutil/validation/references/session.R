# The one way in from Python. Errors come back as data, and nothing reaches the console.

attempt <- function(f, arguments) {
  outcome <- NULL
  capture.output(
    outcome <- tryCatch(
      list(value = suppressMessages(suppressWarnings(do.call(f, arguments)))),
      error = function(condition) list(error = conditionMessage(condition))
    )
  )
  outcome
}

# To R, NaN and NA differ: factor() would make a level of NaN.
with_na <- function(x) replace(x, is.nan(x), NA)

as_factor <- function(codes, levels) factor(levels[codes], levels)

as_table <- function(columns, rows) {
  structure(columns, class = "data.frame", row.names = seq_len(rows))
}

version_of <- function(package) {
  if (package == "R") {
    return(as.character(getRversion()))
  }
  if (requireNamespace(package, quietly = TRUE)) as.character(packageVersion(package)) else ""
}
