# Start Python on first use, and say what is wrong when it cannot be used.

session <- new.env()
least_python <- "3.11"

ask_python <- function(...) {
  if (is.null(session$call)) {
    for (step in set_up_steps) step()
    session$python <- reticulate::py_config()$python
    session$call <- reticulate::import("pyutil.bridge.calls")$call
  }
  with_variables(child_variables(session$python), session$call(...))
}

# The environment variables for a Python process that R starts, directly or not.
child_variables <- function(python) {
  joined <- function(paths) paste(paths[nzchar(paths)], collapse = .Platform$path.sep)
  # R puts the system's libraries first, where any other Python would find the wrong libpython.
  own_libraries <- file.path(dirname(dirname(normalizePath(python))), "lib")
  c(
    LD_LIBRARY_PATH = joined(c(own_libraries, Sys.getenv("LD_LIBRARY_PATH"))),
    R_LIBS = joined(.libPaths())
  )
}

# Run code with environment variables set or, where they are NA, unset.
with_variables <- function(variables, code) {
  set <- function(values) {
    Sys.unsetenv(names(values))
    if (!all(is.na(values))) do.call(Sys.setenv, as.list(values[!is.na(values)]))
  }
  before <- Sys.getenv(names(variables), NA, names = TRUE)
  on.exit(set(before))
  set(variables)
  code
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
  fallback <- c(RETICULATE_PYTHON_FALLBACK = if (nzchar(python)) python else NA)
  config <- tryCatch(with_variables(fallback, reticulate::py_config()), error = function(error) {
    set_up_fault("Python did not start: ", conditionMessage(error))
  })
  if (numeric_version(config$version) < least_python) {
    set_up_fault(config$python, " is Python ", config$version, ". Use ", least_python, " or later.")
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
