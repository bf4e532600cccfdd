## plot_adjustment
plot_adjustment(0.75, ref_age = 45, ref_prop_female = 0, prop_female = 0)

## plot_shortfall
plot_shortfall(shortfall(6.031, age = 62, prop_female = 0.33))

## plot_cut_offs
qalys <- c(`supportive care` = 1.2, chemotherapy = 2.4)
plot_cut_offs(shortfall(qalys, age = 62, prop_female = 0.33))

## plot_tornado
ends <- data.frame(
  parameter = rep(c("stable", "progressed"), each = 2), end = c("low", "high"),
  net_benefit = c(-900, 2900, 1400, 600)
)
plot_tornado(ends, base = 1000, outcome = "net_benefit")

## plot_plane
set.seed(1)
a <- run_appraisal(list(
  population = list(age = 62, prop_female = 0.33),
  arms = list(
    old = list(comparator = TRUE, qalys = 1.5, costs = 20000),
    new = list(qalys = 2.2, costs = 42000)
  ),
  probabilistic = list(
    qalys = cbind(old = rnorm(500, 1.5, 0.2), new = rnorm(500, 2.2, 0.3)),
    costs = cbind(old = rnorm(500, 20000, 2000), new = rnorm(500, 42000, 4000))
  )
))
plot_plane(a)

## plot_acceptability
a <- run_appraisal(list(
  population = list(age = 62, prop_female = 0.33),
  arms = list(
    old = list(comparator = TRUE, qalys = 1.5, qalys_std_error = 0.2, costs = 20000),
    new = list(qalys = 2.2, qalys_std_error = 0.3, costs = 42000)
  )
))
plot_acceptability(a, weighted = FALSE)

## plot_evpi
a <- run_appraisal(list(
  population = list(age = 62, prop_female = 0.33),
  arms = list(
    old = list(comparator = TRUE, qalys = 1.5, qalys_std_error = 0.2, costs = 20000),
    new = list(qalys = 2.2, qalys_std_error = 0.3, costs = 42000)
  )
))
plot_evpi(a)

## plot_appraisal
a <- run_appraisal(list(
  population = list(age = 62, prop_female = 0.33),
  arms = list(
    old = list(comparator = TRUE, qalys = 1.5, qalys_std_error = 0.2, costs = 20000),
    new = list(qalys = 2.2, qalys_std_error = 0.3, costs = 42000)
  )
))
plot_appraisal(a, "tornado")
