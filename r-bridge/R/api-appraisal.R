# Generated from the Python library by `python r-bridge/generator`. Do not edit.

threshold_analysis <- function(
  model, values, ..., low = -0.594, high = 1, points = 201, progress = NULL
) {
  call_python("threshold_analysis", list(
    model = model, values = values, low = low, high = high, points = points, progress = progress
  ), ...)
}
