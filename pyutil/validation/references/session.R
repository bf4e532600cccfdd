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

# Returns the locale to go back to.
use_utf8 <- function() {
  before <- Sys.getlocale("LC_CTYPE")
  for (locale in c("C.UTF-8", "en_US.UTF-8")) {
    if (!l10n_info()[["UTF-8"]]) suppressWarnings(Sys.setlocale("LC_CTYPE", locale))
  }
  before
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
