## cholesky
cholesky(vcov(lm(utility ~ state, simulated_trial())))

## draw_normal
model <- lm(utility ~ state, simulated_trial())
draw_normal(coef(model), vcov(model), n = 3)

## draw_utility
draw_utility(c(stable = 0.75, progressed = 0.40), c(0.02, 0.04), n = 3)
