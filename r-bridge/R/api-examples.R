# Generated from the Python library by `python r-bridge/generator`. Do not edit.

simulated_trial <- function(patients = 400, seed = 1) {
  call_python("simulated_trial", list(patients = patients, seed = seed))
}
