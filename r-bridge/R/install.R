# Install the Python library in a virtual environment of its own.

install_pyutil <- function(source, ..., python = NULL, extras = "stats") {
  if (...length()) refuse_extra(...names(), names(formals())[-2], sys.call())
  requirement <- pip_requirement(source, extras)
  updating <- is.null(python) && is_usable(own_python())
  if (!updating) {
    run_python(
      base_python(python), c("-m", "venv", "--clear", own_environment()),
      "On Debian and Ubuntu, this needs the system package python3-venv."
    )
  }
  pip <- function(...) {
    run_python(own_python(), c("-m", "pip", "install", ..., requirement), "Its messages are above.")
  }
  pip()
  # pip keeps an older copy that has the same version number.
  if (updating) pip("--force-reinstall", "--no-deps")
  message("The Python library is installed in ", own_environment(), ".")
  if (nzchar(Sys.getenv("RETICULATE_PYTHON"))) {
    message("RETICULATE_PYTHON is set, and comes first. Unset it to use this installation.")
  }
  if (reticulate::py_available()) message("Python is running already. Restart R before you go on.")
  invisible(own_python())
}

own_environment <- function() file.path(tools::R_user_dir("pyutil", "data"), "python")

own_python <- function() {
  on_windows <- .Platform$OS.type == "windows"
  file.path(own_environment(), if (on_windows) "Scripts/python.exe" else "bin/python")
}

# Always a full path or a URL: by name, pip would fetch an unrelated package.
pip_requirement <- function(source, extras) {
  if (!is.character(source) || length(source) != 1 || is.na(source)) {
    refuse("source must be one folder, wheel or git URL.")
  }
  extras <- if (length(extras)) sprintf("[%s]", paste(extras, collapse = ",")) else ""
  is_archive <- grepl("[.](whl|tar[.]gz|zip)$", source) && utils::file_test("-f", source)
  if (is_archive || file.exists(file.path(source, "pyproject.toml"))) {
    return(paste0(normalizePath(source, "/"), extras))
  }
  url <- sub("^(\\w+@[^:/]+):", "ssh://\\1/", sub("^git[+]", "", source))
  if (!grepl("^(https?|ssh|file)://", url)) {
    refuse(
      '"', source, '" is not a folder with a pyproject.toml, a wheel or a git URL. pyutil cannot ',
      "be installed by name, because that name belongs to another project."
    )
  }
  # Older versions of pip refuse a URL without a host.
  sprintf("pyutil-hta%s @ git+%s", extras, sub("^file:///", "file://localhost/", url))
}

base_python <- function(python) {
  names <- python %||% c("python3", "python", "py", paste0("python3.", 20:11))
  found <- Find(is_usable, Sys.which(path.expand(names)))
  if (is.null(found)) {
    refuse(
      if (is.null(python)) "There is no" else paste0('"', python, '" is not'),
      " Python ", least_python, " or later. Install one, and give its path as `python`.",
      class = "pyutil_set_up_error"
    )
  }
  found
}

is_usable <- function(python) {
  too_old <- sprintf("import sys; sys.exit(sys.version_info < (%s))", sub("[.]", ",", least_python))
  file.exists(python) &&
    system2(python, c("-I", "-c", shQuote(too_old)), stdout = FALSE, stderr = FALSE) == 0
}

run_python <- function(python, arguments, advice) {
  # -I ignores PYTHONPATH, which reticulate sets to the libraries of the Python that is running.
  if (with_variables(child_variables(python), system2(python, c("-I", shQuote(arguments)))) != 0) {
    command <- paste(c(python, arguments), collapse = " ")
    refuse("`", command, "` failed. ", advice, class = "pyutil_set_up_error")
  }
}
