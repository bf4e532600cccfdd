python <- reticulate::py_run_string(local = TRUE, "
def helpers():
    import numpy as np, pandas as pd, pyutil as pu
    from pyutil.bridge.values import decode, encode
    return lambda code, node: encode(eval(code, dict(np=np, pd=pd, pu=pu, x=decode(node))))
run = helpers()
")

# Evaluate Python code, in which `x` is the R value as it arrived.
in_python <- function(code, x = NULL) decode(python$run(code, encode(x)))

there_and_back <- function(x) in_python("x", x)

# What a new R process prints.
in_new_r <- function(code, ...) {
  script <- tempfile(fileext = ".R")
  writeLines(c("library(pyutil)", code), script, useBytes = TRUE)
  # reticulate leaves the first two behind, and they would choose the child's Python.
  variables <- c(
    PYTHON_SESSION_INITIALIZED = NA, PYTHONPATH = NA, R_TESTS = NA,
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep),
    RETICULATE_PYTHON = reticulate::py_config()$python
  )
  variables[names(c(...))] <- c(...)
  with_variables(variables, system2(file.path(R.home("bin"), "Rscript"), script, TRUE, TRUE))
}

trial <- simulated_trial(patients = 150)
