## threshold_analysis
worth_paying_for <- function(u) 30000 * (1.5 * u$stable - 0.5 * u$progressed) >= 24000
threshold_analysis(worth_paying_for, c(stable = 0.75, progressed = 0.40))

## init_appraisal
path <- init_appraisal(tempfile())
writeLines(head(readLines(path), 20))

## run_appraisal
stable <- 0.6^(0:30)
alive <- 0.8^(0:30)
appraisal <- run_appraisal(list(
  population = list(age = 62, prop_female = 0.33),
  settings = list(cycle_length = "1 year", adjustment = "none"),
  states = list(
    stable = list(mean = 0.74, std_error = 0.02),
    progressed = list(mean = 0.55, std_error = 0.03)
  ),
  arms = list(standard = list(
    trace = cbind(stable, progressed = alive - stable, dead = 1 - alive), comparator = TRUE
  ))
))
appraisal$severity[c("comparator_qalys", "absolute", "proportional", "weight")]

## utility_draws, plane
appraisal <- run_appraisal(init_appraisal(tempfile()))
head(utility_draws(appraisal))
head(plane(appraisal))
