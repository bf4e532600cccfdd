# Generated from the Python library by `python r-bridge/generator`. Do not edit.

severity_weight <- function(..., absolute, proportional) {
  call_python("severity_weight", list(absolute = absolute, proportional = proportional), ...)
}

shortfall <- function(
  comparator_qalys, ..., age = NULL, prop_female = NULL, patients = NULL, discount_rate = 0.035,
  life_table = NULL, norms = "dsu-2022", fractional_age = "interpolate",
  discounting = "start-of-year"
) {
  call_python("shortfall", list(
    comparator_qalys = comparator_qalys, age = age, prop_female = prop_female, patients = patients,
    discount_rate = discount_rate, life_table = life_table, norms = norms,
    fractional_age = fractional_age, discounting = discounting
  ), ...)
}

shortfall_by_norms <- function(
  comparator_qalys, ..., age = NULL, prop_female = NULL, patients = NULL, discount_rate = 0.035,
  life_table = NULL, fractional_age = "interpolate", discounting = "start-of-year"
) {
  call_python("shortfall_by_norms", list(
    comparator_qalys = comparator_qalys, age = age, prop_female = prop_female, patients = patients,
    discount_rate = discount_rate, life_table = life_table, fractional_age = fractional_age,
    discounting = discounting
  ), ...)
}

weight_qalys <- function(patient_qalys, ..., weight, carer_qalys = 0) {
  call_python("weight_qalys", list(
    patient_qalys = patient_qalys, weight = weight, carer_qalys = carer_qalys
  ), ...)
}
