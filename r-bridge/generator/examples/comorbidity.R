## combine
alone <- c(diabetes = 0.7304, heart_attack = 0.6492)
combine(alone, baselines = c(0.9361, 0.9378), joint_baseline = 0.9864)

## combine_by_method
# Without baselines, the population norm stands in.
combine_by_method(c(diabetes = 0.7304, heart_attack = 0.6492), age = 62, prop_female = 0.33)

## joint_means, errors
people <- subset(simulated_trial(), week == 0)
pairs <- joint_means(people, utility = "utility", conditions = c("diabetes", "arthritis"))
pairs
errors(pairs)
