## shortfall
shortfall(6.031, age = 62, prop_female = 0.33)

# Each comparator has its own weight.
shortfall(c(`supportive care` = 1.2, chemotherapy = 2.4), age = 62, prop_female = 0.33)$weight

## shortfall_by_norms
head(shortfall_by_norms(1.2, age = 62, prop_female = 0.33)[c("norms", "absolute", "weight")])

## severity_weight
severity_weight(absolute = c(11.9, 12, 18), proportional = 0.5)

## weight_qalys
weight_qalys(0.8, weight = 1.2, carer_qalys = 0.1)

## weight_probabilities
draws <- qnorm(ppoints(1000), mean = 1.7, sd = 0.25)
weight_probabilities(shortfall(draws, age = 62, prop_female = 0.33))

## max_qalys
max_qalys(shortfall(15.89, age = 61, rules = "norway"), 1.8)

## severity_rules
severity_rules("netherlands")

classes <- data.frame(absolute = c(0, 10, 20), threshold = c(30000, 45000, 60000))
own <- severity_rules(classes = classes, discount_rate = 0, currency = "GBP")
shortfall(5, age = 62, prop_female = 0.33, rules = own)

## read_severity_rules
path <- file.path(tempdir(), "rules.toml")
writeLines(c("discount_rate = 0", "classes = [{ absolute = 10, weight = 1.5 }]"), path)
read_severity_rules(path)
