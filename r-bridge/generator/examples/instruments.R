## score_eq5d
score_eq5d(c("11111", "21232", NA), version = "3L", value_set = "UK")

# The five columns are found by name.
head(score_eq5d(simulated_trial(), version = "3L", value_set = "UK"))

## value_sets
head(value_sets("5L")[c("name", "code", "floor")])

## value_set
value_set("UK", version = "3L")$floor

## custom_value_set
terms <- paste0(rep(c("MO", "SC", "UA", "PD", "AD"), each = 2), 2:3)
coefficients <- setNames(rep(c(-0.1, -0.2), 5), terms)
own <- custom_value_set("Own", version = "3L", coefficients = coefficients)
score_eq5d(21232, version = "3L", value_set = own)

## map_eq5d
map_eq5d(c("11111", "21345"), version = "5L", value_set = "UK")

## map_eq5d_index, map_eq5d_mean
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

map_eq5d_mean(
  c(stable = 0.78, progressed = 0.66), std_error = 0.02,
  scored_with = "UK 5L", value_set = "UK 3L", table = table, age = 62, prop_female = 0.33
)

## describe_eq5d
described <- describe_eq5d(
  simulated_trial(), version = "3L", value_set = "UK", by = "arm", visit = "week"
)
head(described$levels)

## plot_eq5d
described <- describe_eq5d(subset(simulated_trial(), week == 48), version = "3L", by = "arm")
plot_eq5d(described, "density")

## score_qlq_c30
answers <- rbind(c(rep(1, 28), 7, 7), c(rep(2, 28), 4, NA))
score_qlq_c30(answers)

## published_mappings
published_mappings()[c("name", "questionnaire", "target")]

## published_mapping, probabilities
mapping <- published_mapping("hagiwara-2020-ordinal", value_set = "UK")
patients <- data.frame(
  age = c(65, 72), sex = c("male", "female"), PF = c(93, 60), RF = c(100, 50),
  EF = c(83, 67), SF = c(100, 67), QL = c(75, 50), PA = c(0, 33)
)
score(mapping, patients)
round(probabilities(mapping, patients)[1:5], 3)

## custom_mapping
# These coefficients are invented. Read a paper's from a file with read_table().
coefficients <- data.frame(term = c("constant", "HAQ", "HAQ^2"), coefficient = c(0.9, -0.15, -0.04))
own <- custom_mapping(
  coefficients, model = "linear", value_set = "UK 3L", covariance = diag(c(1e-4, 4e-5, 1e-5))
)
patients <- data.frame(HAQ = c(0.5, 1, 2.25), arm = c("a", "a", "b"))
score(own, patients)
draw(own, patients, by = "arm", n = 5)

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

## tto_value
tto_value(c(8, 9, 2), horizon = 10, worse_than_dead = c(FALSE, TRUE, TRUE))

## bound_negative
bound_negative(c(0.8, -0.1, -4), method = "aqol")

## unbound_negative
unbound_negative(c(0.8, -0.1, -0.24), method = "aqol")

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
