# Generated from the Python library by `python r-bridge/generator`. Do not edit.

validate <- function(
  model = NULL, data = NULL, ..., weights = NULL, cluster = NULL, methods = NULL, mcnamara = NULL,
  progress = NULL
) {
  call_python("validate", list(
    model = model, data = data, weights = weights, cluster = cluster, methods = methods,
    mcnamara = mcnamara, progress = progress
  ), ...)
}
