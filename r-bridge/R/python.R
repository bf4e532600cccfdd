# Start Python on first use, and say what is wrong when it cannot be used.

session <- new.env()
least_python <- "3.11"

python_side <- function() {
  if (is.null(session$call)) {
    for (step in set_up_steps) step()
    session$call <- reticulate::import("pyutil.bridge.calls")$call
  }
  session$call
}

check_pyutil <- function() {
  writeLines(sprintf(
    "R %s, with reticulate %s and the R package pyutil %s",
    getRversion(), utils::packageVersion("reticulate"), own_version()
  ))
  for (step in c(set_up_steps, try_calculation)) {
    finding <- tryCatch(step(), error = identity)
    failed <- inherits(finding, "error")
    writeLines(if (failed) paste("FAULT", conditionMessage(finding)) else paste("ok   ", finding))
    if (failed) break
  }
  invisible(!failed)
}

# Each step returns what it found, or raises an error that says what to do.

start_python <- function() {
  # reticulate turns to its fallback only if the user has chosen no Python.
  python <- if (file.exists(own_python())) own_python() else unname(Sys.which("python3"))
  if (nzchar(python)) {
    before <- Sys.getenv("RETICULATE_PYTHON_FALLBACK")
    Sys.setenv(RETICULATE_PYTHON_FALLBACK = python)
    on.exit(
      if (nzchar(before)) Sys.setenv(RETICULATE_PYTHON_FALLBACK = before)
      else Sys.unsetenv("RETICULATE_PYTHON_FALLBACK")
    )
  }
  config <- tryCatch(reticulate::py_config(), error = function(error) {
    set_up_fault("Python did not start: ", conditionMessage(error))
  })
  if (numeric_version(config$version) < least_python) {
    set_up_fault(config$python, " is Python ", config$version, ", but ", least_python, " is needed.")
  }
  sprintf("Python %s at %s", config$version, config$python)
}

find_library <- function() {
  python <- reticulate::py_config()$python
  library <- tryCatch(reticulate::import("pyutil"), error = function(error) {
    set_up_fault(python, " cannot import pyutil: ", conditionMessage(error))
  })
  if (!"shortfall" %in% names(library)) {
    set_up_fault(
      "The pyutil in ", python, " is another project of the same name, which `pip install pyutil` ",
      "fetches."
    )
  }
  sprintf("The Python library is in %s", dirname(library$`__file__`))
}

load_library <- function() {
  version <- function(module) reticulate::import(module)$`__version__`
  tryCatch(version("pyutil"), error = function(error) {
    set_up_fault("The Python library did not load: ", conditionMessage(error))
  })
  if (version("pyutil") != own_version()) {
    set_up_fault(
      "The R package is version ", own_version(), ", but the Python library is version ",
      version("pyutil"), ". Install both from the same source."
    )
  }
  sprintf(
    "It is version %s too, with numpy %s and pandas %s",
    version("pyutil"), version("numpy"), version("pandas")
  )
}

set_up_steps <- list(start_python, find_library, load_library)

try_calculation <- function() {
  weights <- severity_weight(absolute = c(12, NA), proportional = 0.5)
  if (!identical(weights, c(1.2, NA))) set_up_fault("A test calculation gave a wrong answer.")
  "A test calculation went to Python and back"
}

set_up_fault <- function(...) {
  advice <- if (nzchar(Sys.getenv("RETICULATE_PYTHON"))) {
    "RETICULATE_PYTHON chose this Python. Point it at one that has pyutil, or unset it and run"
  } else if (file.exists(own_python()) && !runs_own_python()) {
    paste0('To use the Python that has pyutil, restart R with RETICULATE_PYTHON="', own_python(),
           '" in .Renviron. To install anew, run')
  } else {
    "Run"
  }
  refuse(
    trimws(paste0(...)), "\n", advice, " install_pyutil() with the project's folder or git URL. ",
    "Then restart R, and run check_pyutil().",
    class = "pyutil_set_up_error"
  )
}

runs_own_python <- function() {
  home <- function(python) normalizePath(dirname(python))
  !reticulate::py_available() || home(reticulate::py_config()$python) == home(own_python())
}

own_version <- function() unname(getNamespaceVersion(topenv()))
