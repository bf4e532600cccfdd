# Find and start Python, on first use.

session <- new.env()

python_side <- function() {
  session$bridge <- session$bridge %||% start_python()
  session$bridge
}

start_python <- function() {
  python <- own_python()
  if (!nzchar(Sys.getenv("RETICULATE_PYTHON")) && !reticulate::py_available() && file.exists(python)) {
    reticulate::use_python(python, required = TRUE)
  }
  bridge <- reticulate::import("pyutil.bridge.calls")
  list(call = bridge$call)
}

own_python <- function() ""
