# Life expectancy, shortfall, adjustment and comorbidities, from the papers' equations.
# Each function works out one case at a time, as a reader would by hand.

# The norm of one sex. People younger than a set of norms take its first value.
norm_of <- function(norms, sex, age) {
  figures <- norms$table[[sex]]
  names(figures) <- norms$table$term
  age <- pmax(age, norms$first_age)
  switch(norms$form,
    "single years" = approx(norms$table$age, figures, age, rule = 2)$y,
    "age bands" = figures[findInterval(age, norms$table$age)],
    "quadratic" = drop(cbind(1, 1, age, age^2) %*% figures[c("intercept", "sex", "age", "age_sq")]),
    "mixture" = mixture_norm(figures, age / 10),
    stop("there is no reference for norms of the form ", norms$form)
  )
}

# Hernandez Alava, Pudney and Wailoo (2022): three components, on the UK EQ-5D-3L.
mixture_norm <- function(figures, decades) {
  pick <- function(part, terms) figures[paste0(part, "_", terms)]
  means <- sapply(paste0("comp", 1:3), pick, c("intercept", "age10", "age10_sq"))
  odds <- sapply(paste0("prob", 1:2), pick, c("intercept", "age10"))
  mixture_mean(list(
    mu = cbind(1, decades, decades^2) %*% means,
    share = shares(cbind(1, decades) %*% odds),
    sigma = figures[paste0("sigma", 1:3)],
    limits = c(-0.594, 0.883)
  ))
}

baseline <- function(norms, age, prop_female) {
  unname(
    (1 - prop_female) * norm_of(norms, "male", age) + prop_female * norm_of(norms, "female", age)
  )
}

# Wailoo (2024), TSD 23, Appendix 1, steps i to iii: one sex, from the whole age i.
appendix_1 <- function(q, u, i, r, delay) {
  x <- i:(length(q) - 1)
  l <- cumprod(c(1, 1 - q[x + 1]))
  L <- (l[-length(l)] + l[-1]) / 2
  sum(L * u[x + 1] / (1 + r)^(x - i + delay))
}

# Step iv. Without norms, every year counts as 1 and the result is life expectancy.
expectancy <- function(cases, qx, norms = NULL, fractional_age = "interpolate",
                       discounting = "start-of-year") {
  stopifnot(qx$age == seq_along(qx$age) - 1)
  delay <- c("start-of-year" = 0, "mid-year" = 0.5)[[discounting]]
  of_sex <- function(sex) {
    u <- if (is.null(norms)) rep(1, nrow(qx)) else norm_of(norms, sex, qx$age)
    mapply(function(age, r) {
      from <- function(i) appendix_1(qx[[sex]], u, i, r, delay)
      switch(fractional_age,
        interpolate = from(floor(age)) + age %% 1 * (from(ceiling(age)) - from(floor(age))),
        floor = from(floor(age)),
        nearest = from(floor(age + 0.5)),
        ceiling = from(ceiling(age))
      )
    }, cases$age, cases$discount_rate)
  }
  (1 - cases$prop_female) * of_sex("male") + cases$prop_female * of_sex("female")
}

# TSD 23, Table 1. Rounding puts 16.4 - 4.4 on the cut-off of 12, where it belongs.
severity_weight <- function(absolute, proportional) {
  weights <- c(1, 1.2, 1.7)
  pmax(
    weights[1 + findInterval(round(absolute, 10), c(12, 18))],
    weights[1 + findInterval(round(proportional, 10), c(0.85, 0.95))]
  )
}

# TSD 23, section 2.1.
shortfall <- function(cases, comparator_qalys, ...) {
  population <- expectancy(cases, ...)
  absolute <- population - comparator_qalys
  proportional <- absolute / population
  unname(cbind(absolute, proportional, severity_weight(absolute, proportional)))
}

# Bungey, Chang-Douglass and Dakin, equations 1, 2 and 4.
adjust <- function(u, cases, norms, method) {
  b <- baseline(norms, cases$age, cases$prop_female)
  b_r <- baseline(norms, cases$ref_age, cases$ref_prop_female)
  lower <- norms$floor
  switch(method,
    multiplicative = b * u / b_r,
    bounded = ifelse(u < 0, pmax(u, lower), pmax(b * u / b_r, lower)),
    mlt = (b - lower) * (u - lower) / (b_r - lower) + lower,
    additive = u + b - b_r
  )
}

# A disutility is the gap between two utilities, so adjust both and take the gap again.
adjust_disutility <- function(disutility, ...) {
  adjust(rep(1, length(disutility)), ...) - adjust(1 - disutility, ...)
}

# Ara and Brazier (2017), Table 1. One row per case, and one column per condition.
combine <- function(utilities, baselines, joint, method, lower) {
  vapply(seq_along(joint), function(case) {
    u <- utilities[case, ]
    u_n <- baselines[case, ]
    none <- joint[case]
    switch(method,
      additive = none - sum(u_n - u),
      minimum = min(none, u),
      multiplicative = none * prod(u / u_n),
      mlt = (none - lower) * prod((u - lower) / (u_n - lower)) + lower,
      regression = -0.1007821 + 0.0439155 * min(u_n - u) + 0.1545328 * max(u_n - u) +
        1.143514 * min(u_n) * prod(u / u_n)
    )
  }, 0)
}
