# Prints a name and a time in seconds on each line, for bench_bridge.py.
library(pyutil)

report <- function(name, work, repeats, calls = 1) {
  times <- replicate(repeats, system.time(for (call in seq_len(calls)) work())[["elapsed"]])
  cat(name, min(times) / calls, "\n")
}

set.seed(1)
rows <- 1e6
data <- data.frame(
  age = runif(rows, 18, 90),
  sex = factor(sample(c("male", "female"), rows, TRUE)),
  state = factor(sample(c("stable", "progressed", "response"), rows, TRUE)),
  diabetes = rbinom(rows, 1, 0.2),
  bmi = rnorm(rows, 27, 4)
)
healthy <- with(data, runif(rows) < plogis(1.5 - 0.03 * age - diabetes - (state == "progressed")))
data$utility <- 1 - (!healthy) * rgamma(rows, 4, 4 / exp(-2 + 0.01 * data$age))

formula <- utility ~ age + sex + state + diabetes + bmi
ours <- function() fit_two_part(formula, data)
theirs <- function() {
  c(
    coef(glm(update(formula, utility == 1 ~ .), binomial, data)),
    coef(glm(update(formula, 1 - utility ~ .), quasipoisson, data, subset = utility < 1))
  )
}
model <- ours()
stopifnot(max(abs(coef(model) - theirs())) < 1e-6)
report("fit", ours, repeats = 5)
report("glm", theirs, repeats = 2)
data <- data[seq_len(rows / 10), ]
report("smaller_fit", ours, repeats = 5)

profile <- data[1, ]
small <- list(
  score_eq5d = function() score_eq5d("21232", version = "3L", value_set = "UK"),
  adjust = function() adjust(0.75, ref_age = 45, ref_prop_female = 0, age = 85, prop_female = 0),
  shortfall = function() shortfall(6.031, age = 62, prop_female = 0.33),
  predict = function() predict(model, profile)
)
for (name in names(small)) report(name, small[[name]], repeats = 5, calls = 50)
