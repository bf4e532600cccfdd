# Generated from the Python library by `python r-bridge/generator`. Do not edit.

combine <- function(
  utilities, ..., baselines = NULL, joint_baseline = NULL, method = "multiplicative", age = NULL,
  prop_female = NULL, norms = "dsu-2022", floor = NULL, clip = FALSE
) {
  call_python("combine", list(
    utilities = utilities, baselines = baselines, joint_baseline = joint_baseline, method = method,
    age = age, prop_female = prop_female, norms = norms, floor = floor, clip = clip
  ), ...)
}

combine_by_method <- function(
  utilities, ..., baselines = NULL, joint_baseline = NULL, age = NULL, prop_female = NULL,
  norms = "dsu-2022", floor = NULL, clip = FALSE
) {
  call_python("combine_by_method", list(
    utilities = utilities, baselines = baselines, joint_baseline = joint_baseline, age = age,
    prop_female = prop_female, norms = norms, floor = floor, clip = clip
  ), ...)
}

joint_means <- function(
  data, ..., utility, conditions, match = NULL, weights = NULL, floor = -0.594, min_patients = 10
) {
  call_python("joint_means", list(
    data = data, utility = utility, conditions = conditions, match = match, weights = weights,
    floor = floor, min_patients = min_patients
  ), ...)
}
