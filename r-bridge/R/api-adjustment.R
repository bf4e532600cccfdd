# Generated from the Python library by `python r-bridge/generator`. Do not edit.

adjust <- function(
  utility, ..., ref_age, ref_prop_female, age, prop_female, method = "multiplicative",
  norms = "dsu-2022", floor = NULL, clip = FALSE
) {
  call_python("adjust", list(
    utility = utility, ref_age = ref_age, ref_prop_female = ref_prop_female, age = age,
    prop_female = prop_female, method = method, norms = norms, floor = floor, clip = clip
  ), ...)
}

adjust_cycles <- function(
  utility, ..., ref_age, ref_prop_female, age, prop_female, cycle_length = 1, cycles = NULL,
  horizon = NULL, timing = "start", disutility = FALSE, method = "multiplicative",
  norms = "dsu-2022", floor = NULL, clip = FALSE
) {
  call_python("adjust_cycles", list(
    utility = utility, ref_age = ref_age, ref_prop_female = ref_prop_female, age = age,
    prop_female = prop_female, cycle_length = cycle_length, cycles = cycles, horizon = horizon,
    timing = timing, disutility = disutility, method = method, norms = norms, floor = floor,
    clip = clip
  ), ...)
}

adjust_disutility <- function(
  disutility, ..., ref_age, ref_prop_female, age, prop_female, method = "multiplicative",
  norms = "dsu-2022", floor = NULL
) {
  call_python("adjust_disutility", list(
    disutility = disutility, ref_age = ref_age, ref_prop_female = ref_prop_female, age = age,
    prop_female = prop_female, method = method, norms = norms, floor = floor
  ), ...)
}
