## fit_two_part, tidy
model <- fit_two_part(utility ~ state + age + sex, simulated_trial(), cluster = ~patient)
tidy(model)
predict(model, data.frame(state = c("stable", "progressed"), age = 62, sex = "female"))

## means
trial <- simulated_trial()
model <- fit_two_part(utility ~ state + age, trial, cluster = ~patient)
means(model, trial, by = "state")

## draw, draw_coefficients
trial <- simulated_trial()
model <- fit_two_part(utility ~ state, trial, cluster = ~patient)
draw(model, trial, by = "state", n = 3)
draw_coefficients(model, n = 3)

## contrasts, linear_combination
trial <- simulated_trial()
model <- fit_linear(utility ~ arm * factor(week), trial, cluster = ~patient)
contrasts(model, trial, by = "arm", within = "week")
linear_combination(model, list(`factor(week)12` = 0.5, `factor(week)24` = 0.5))

## residuals, plot_residuals
trial <- simulated_trial()
model <- fit_two_part(utility ~ state + age, trial)
summary(residuals(model, trial))
plot_residuals(model, trial)

## plot_calibration
trial <- simulated_trial()
plot_calibration(fit_two_part(utility ~ state + age, trial), trial)

## bootstrap_two_part
trial <- simulated_trial()
model <- fit_two_part(utility ~ state, trial, cluster = ~patient)
bootstrap_two_part(model, trial, n = 100)

## fit_aldvmm
fit_aldvmm(utility ~ state, simulated_trial(), components = 2, membership = ~state, starts = 3)

## fit_measures
trial <- simulated_trial()
round(fit_measures(fit_linear(utility ~ state + age, trial), trial), 3)

## calibration
trial <- simulated_trial()
calibration(fit_two_part(utility ~ state + age, trial), trial, groups = 5)

## compare_models
trial <- simulated_trial()
plain <- fit_two_part(utility ~ state, trial)
full <- fit_two_part(utility ~ state + age + diabetes, trial)
compare_models(list(plain = plain, full = full), trial)[c("model", "mae", "rmse")]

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
