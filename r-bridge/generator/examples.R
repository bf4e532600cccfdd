# The examples of the generated help pages. Each `## ` line names the pages that show what follows.

## adjust, adjust_disutility
adjust(0.75, ref_age = 45, ref_prop_female = 0, age = c(25, 45, 85), prop_female = 0)
adjust_disutility(0.1, ref_age = 45, ref_prop_female = 0, age = 85, prop_female = 0)

## adjust_cycles
adjust_cycles(
  c(stable = 0.75, progressed = 0.40),
  ref_age = c(58, 66), ref_prop_female = 0.4,
  age = 62, prop_female = 0.33, cycle_length = "3 weeks", cycles = 4
)

## combine, combine_by_method
alone <- c(diabetes = 0.7304, heart_attack = 0.6492)
combine(alone, baselines = c(0.9361, 0.9378), joint_baseline = 0.9864)

# Without baselines, the population norm stands in.
combine_by_method(alone, age = 62, prop_female = 0.33)

## joint_means, errors
people <- subset(simulated_trial(), week == 0)
pairs <- joint_means(people, utility = "utility", conditions = c("diabetes", "arthritis"))
pairs
errors(pairs)

## life_table, life_tables
head(life_tables())
wales <- life_table("Wales")
qale(age = 62, prop_female = 0.33, life_table = wales)

## norms, utility
utility(norms("dsu-2022"), age = c(40, 62, 80), prop_female = 0.33)

bands <- data.frame(age_from = c(18, 65), age_to = c(64, NA), utility = c(0.82, 0.75))
norms(bands, value_set = "SF-6D UK", floor = 0.3)

## qale, life_expectancy
qale(age = c(40, 62), prop_female = 0.33)
life_expectancy(age = c(40, 62), prop_female = 0.33)

## expectancy, by_year, total
remaining <- expectancy(age = 62, prop_female = 0.33)
remaining
total(remaining, "life_years", sex = "female")
head(by_year(remaining))

## shortfall, shortfall_by_norms
s <- shortfall(c(supportive_care = 1.2, chemotherapy = 2.4), age = 62, prop_female = 0.33)
s
s$weight

shortfall_by_norms(1.2, age = 62, prop_female = 0.33)[c("norms", "absolute", "weight")]

## severity_weight, weight_qalys
weight <- severity_weight(absolute = 12, proportional = 0.5)
weight_qalys(0.8, weight = weight, carer_qalys = 0.1)

## weight_probabilities
draws <- qnorm(ppoints(1000), mean = 1.7, sd = 0.25)
weight_probabilities(shortfall(draws, age = 62, prop_female = 0.33))

## citations, describe, to_dict
s <- shortfall(6.031, age = 62, prop_female = 0.33)
describe(s)
citations(s)
names(to_dict(s))

## sources
sources("norms")[c("name", "value_set", "floor")]

## simulated_trial
head(simulated_trial(patients = 10))

## score_eq5d
score_eq5d(c("11111", "21232", NA), version = "3L", value_set = "UK")

# The five columns are found by name.
head(score_eq5d(simulated_trial(), version = "3L", value_set = "UK"))

## value_set, value_sets
head(value_sets("5L")[c("name", "code", "floor")])
value_set("UK", version = "3L")$floor

## custom_value_set
terms <- paste0(rep(c("MO", "SC", "UA", "PD", "AD"), each = 2), 2:3)
coefficients <- setNames(rep(c(-0.1, -0.2), 5), terms)
own <- custom_value_set("Own", version = "3L", coefficients = coefficients)
score_eq5d(21232, version = "3L", value_set = own)

## map_eq5d
map_eq5d(c("11111", "21345"), version = "5L", value_set = "UK")

## map_eq5d_index
# An invented table in the right layout. For real work, use read_table() on the DSU's file.
states <- as.data.frame(value_set("England", version = "5L"))
groups <- expand.grid(
  age_band = c("18-34", "35-44", "45-54", "55-64", "65+"), sex = c("male", "female")
)
values <- with(states, data.frame(state, UK_source = utility, UK_mapped = utility - 0.1))
table <- merge(values, groups)

map_eq5d_index(
  0.7, version = "5L", scored_with = "England", value_set = "UK",
  table = table, age = 62, sex = "female", bandwidth = 0.1
)

## score_aqol
answers <- rbind(rep(1, 12), c(1, 2, 1, 1, 2, 2, 1, 1, 1, 3, 2, 2))
score_aqol(answers, version = "4D")

## aqol_five_dimensions
aqol_five_dimensions(rbind(c(0, 0, 0, 0, 0), c(0.2, 0.1, 0, 0, 0.3), c(1, 1, 1, 1, 1)))

## custom_instrument, score
items <- data.frame(
  dimension = c("body", "body", "mind"), item = c("walking", "lifting", "mood"),
  weight = c(0.7, 0.6, 1), level_1 = 0, level_2 = c(0.5, 0.4, 0.2), level_3 = 1
)
own <- custom_instrument("Own", items = items, weights = c(body = 0.6, mind = 0.8), all_worst = 1.1)
score(own, data.frame(walking = 1:3, lifting = 1:3, mood = 1:3))

## multiplicative_disutility, scaling_constant
weights <- c(0.6, 0.8)
scaling_constant(weights)
multiplicative_disutility(rbind(c(0.5, 0), c(0.5, 0.5), c(1, 1)), weights = weights)

## estimate_all_worst, pool_all_worst
estimates <- estimate_all_worst(
  c(0.85, 0.93),
  disutilities = rbind(c(1, 0.5), c(0.5, 1)), weights = c(0.6, 0.8)
)
estimates
pool_all_worst(estimates)

## tto_value, bound_negative, unbound_negative
values <- tto_value(c(8, 9, 2), horizon = 10, worse_than_dead = c(FALSE, TRUE, TRUE))
values
bounded <- bound_negative(values, method = "aqol")
bounded
unbound_negative(bounded, method = "aqol")

## bounding_n
bounding_n(c(0.25, 1))

## floor_sensitivity
floor_sensitivity(
  c(0.6, 0.2, -1, 0.1, -4, -9),
  states = rep(c("moderate", "severe"), each = 3), floors = c(-1, -0.25)
)

## rating_scale_floor
rating_scale_floor(20)

## scale_bias
scale_bias(c(0.5, 0.9), slope = 0.8, intercept = 0.1)

## patient_qalys
qalys <- patient_qalys(simulated_trial(), patient = "patient", time = "week", time_unit = "weeks")
head(as.data.frame(qalys))

## fit_two_part, tidy
model <- fit_two_part(utility ~ state + age + sex, simulated_trial(), cluster = ~patient)
tidy(model)
predict(model, data.frame(state = c("stable", "progressed"), age = 62, sex = "female"))

## means, draw, draw_coefficients
trial <- simulated_trial()
model <- fit_two_part(utility ~ state + age, trial, cluster = ~patient)
means(model, trial, by = "state")
draw(model, trial, by = "state", n = 3, seed = 1)
draw_coefficients(model, n = 3, seed = 1)

## bootstrap_two_part
trial <- simulated_trial()
model <- fit_two_part(utility ~ state, trial, cluster = ~patient)
bootstrap_two_part(model, trial, n = 100, seed = 1)

## fit_aldvmm
fit_aldvmm(utility ~ state, simulated_trial(), components = 2, membership = ~state, starts = 3)

## fit_measures, calibration, compare_models
trial <- simulated_trial()
plain <- fit_two_part(utility ~ state, trial)
full <- fit_two_part(utility ~ state + age + diabetes, trial)
fit_measures(full, trial)
calibration(full, trial, groups = 5)
compare_models(list(plain = plain, full = full), trial)

## two_part_model
published <- two_part_model(~age, list(
  full_health = c(`(Intercept)` = 2, age = -0.04),
  disutility = c(`(Intercept)` = -2, age = 0.01)
))
predict(published, data.frame(age = c(50, 70)))

## spanish_model, predict_parts
profiles <- data.frame(age = c(40, 60), sex = "female", social_status = "middle", bmi = "under 25")
predict_parts(spanish_model(), profiles)

## save_model, load_model
path <- tempfile(fileext = ".json")
save_model(fit_two_part(utility ~ state, simulated_trial()), path)
load_model(path)

## cholesky, draw_normal
model <- lm(dist ~ speed, cars)
cholesky(vcov(model))
draw_normal(coef(model), vcov(model), n = 3, seed = 1)

## draw_utility
draw_utility(c(stable = 0.75, progressed = 0.40), c(0.02, 0.04), n = 3, seed = 1)

## read_table, write_table
path <- tempfile(fileext = ".xlsx")
write_table(simulated_trial(patients = 2), path)
read_table(path)

## read_life_table
path <- tempfile(fileext = ".csv")
write_table(as.data.frame(life_table("Wales")), path)
life_expectancy(age = 62, prop_female = 0.33, life_table = read_life_table(path))

## read_norms
path <- tempfile(fileext = ".csv")
writeLines(c("age,male,female", "18-64,0.86,0.84", "65+,0.78,0.74"), path)
read_norms(path, value_set = "EQ-5D-3L UK", floor = -0.594)

## threshold_analysis
worth_paying_for <- function(u) 30000 * (1.5 * u$stable - 0.5 * u$progressed) >= 24000
threshold_analysis(worth_paying_for, c(stable = 0.75, progressed = 0.40))

## init_appraisal
path <- init_appraisal(tempfile())
writeLines(head(readLines(path), 20))

## run_appraisal, utility_draws
appraisal <- run_appraisal(init_appraisal(tempfile()))
appraisal$severity
head(utility_draws(appraisal))

## plot_adjustment
plot_adjustment(0.75, ref_age = 45, ref_prop_female = 0, prop_female = 0)

## plot_shortfall, plot_cut_offs
s <- shortfall(6.031, age = 62, prop_female = 0.33)
plot_shortfall(s)
plot_cut_offs(s, path = tempfile(fileext = ".svg"))

## plot_tornado
ends <- data.frame(
  parameter = rep(c("stable", "progressed"), each = 2), end = c("low", "high"),
  net_benefit = c(-900, 2900, 1400, 600)
)
plot_tornado(ends, base = 1000, outcome = "net_benefit")

## validate, to_html
# This needs rpy2: see `extras` in ?install_pyutil.
report <- validate(methods = "comorbidity")
report$passed
writeLines(to_html(report), tempfile(fileext = ".html"))
