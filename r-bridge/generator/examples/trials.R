## simulated_trial
head(simulated_trial(patients = 10))

## patient_qalys
qalys <- patient_qalys(simulated_trial(), patient = "patient", time = "week", time_unit = "weeks")
head(as.data.frame(qalys))

## pool_utilities
pooled <- pool_utilities(c(0.61, 0.72, 0.68, 0.74), c(0.045, 0.020, 0.014, 0.009))
pooled
draw(pooled, n = 3)

## fit_gee
model <- fit_gee(utility ~ state + age, simulated_trial(), cluster = "patient")
model
means(model, simulated_trial(), by = "state")

## trial_visits, completion
visits <- trial_visits(simulated_trial(), arm = "arm", patient = "patient", time = "week")
completion(visits)[c("arm", "visit", "expected", "completed", "dropped_out", "mean")]

## qaly_difference
visits <- trial_visits(simulated_trial(), arm = "arm", patient = "patient", time = "week")
gain <- qaly_difference(visits, "MMRM", reference = "standard care", covariates = ~ age + sex)
gain
gain$arms

## impute_utilities
visits <- trial_visits(simulated_trial(), arm = "arm", patient = "patient", time = "week")
imputed <- impute_utilities(visits, covariates = c("age", "sex"), imputations = 10)
imputed
qaly_difference(imputed, reference = "standard care", delta = c("new treatment" = -0.05))

## pool_imputations
pool_imputations(c(0.070, 0.080, 0.061), c(0.026, 0.025, 0.026), df = 241)

## plot_forest
pooled <- pool_utilities(c(A = 0.61, B = 0.72, C = 0.68), c(0.045, 0.020, 0.014))
plot_forest(pooled)

## utilities_by_time_to_death
utilities_by_time_to_death(
  simulated_trial(deaths = TRUE),
  time = "week", death = "death_week", last_alive = "last_alive_week"
)
