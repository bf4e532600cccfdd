# The example appraisal in base R, from its files and the published tables alone.
arguments <- commandArgs(trailingOnly = TRUE)
setwd(arguments[1])
read_bundled <- function(name) {
  read.csv(file.path(arguments[2], name), comment.char = "#", check.names = FALSE)
}

norms <- subset(read_bundled("norms_by_year.csv"), norms == "dsu-2022")
norm <- function(age, female) {
  at <- function(sex) approx(norms$age, norms[[sex]], age, rule = 2)$y
  (1 - female) * at("male") + female * at("female")
}
deaths <- subset(read_bundled("death_probabilities.csv"),
                 country == "England" & period == "2017-2019" & release == "2021-09-23")
healthy <- function(age, sex) {
  alive <- cumprod(c(1, 1 - unlist(deaths[deaths$sex == sex, as.character(age:100)])))
  lived <- (head(alive, -1) + tail(alive, -1)) / 2
  sum(lived * norm(age:100, sex == "female") / 1.035^(0:(100 - age)))
}

# Dolan's tariff.
trial <- read.csv("simulated_trial.csv")
levels <- as.matrix(trial[c("mo", "sc", "ua", "pd", "ad")])
loss <- (levels == 2) %*% c(0.069, 0.104, 0.036, 0.123, 0.071) +
  (levels == 3) %*% c(0.314, 0.214, 0.094, 0.386, 0.236) +
  0.081 * (rowSums(levels > 1) > 0) + 0.269 * (rowSums(levels == 3) > 0)
trial$loss <- drop(loss)
tight <- glm.control(epsilon = 1e-14, maxit = 100)
full <- glm(loss == 0 ~ state + age + sex, binomial, trial, control = tight)
rest <- glm(loss ~ state + age + sex, quasipoisson, subset(trial, loss > 0), control = tight)
multiplier <- function(level) {
  everyone <- transform(trial, state = level)
  lost <- (1 - predict(full, everyone, "response")) * predict(rest, everyone, "response")
  mean(1 - lost) / norm(mean(trial$age), mean(trial$sex == "female"))
}
stable <- multiplier("stable")
multipliers <- c(stable, stable * 0.70 / norm(55, 0.52), multiplier("progressed"))

qalys <- function(file, age, female, events) {
  trace <- as.matrix(read.csv(file)[2:4])
  occupancy <- (head(trace, -1) + tail(trace, -1)) / 2
  years <- (seq_len(nrow(occupancy)) - 0.5) / 12
  sum(occupancy %*% multipliers * norm(age + years, female) / 1.035^years) / 12 -
    events * 0.15 * norm(age, female) / norm(58, 0.5) * 14 / 365.25
}
group <- function(suffix, age, female, costs, carers) {
  old <- qalys(sprintf("simulated_trace_standard%s.csv", suffix), age, female, 0.12)
  new <- qalys(sprintf("simulated_trace_new%s.csv", suffix), age, female, 0.20)
  population <- (1 - female) * healthy(age, "male") + female * healthy(age, "female")
  reaches <- function(absolute, share) population - old >= min(absolute, share * population)
  weight <- if (reaches(18, 0.95)) 1.7 else if (reaches(12, 0.85)) 1.2 else 1
  data.frame(old, new, absolute = population - old, weight, icer = costs / (new - old + carers),
             weighted_icer = costs / (weight * (new - old) + carers))
}
write.csv(rbind(group("", 62, 0.33, 24500, 0.03), group("_75", 79, 0.41, 20500, 0.02)),
          row.names = FALSE)
