# Generated from the Python library by `python r-bridge/generator`. Do not edit.

sources <- function(kind = NULL) {
  call_python("sources", list(kind = kind))
}
