# The two-part model of Arrospide et al. (2018), fitted by R's own glm, sandwich and survey.

glm_family <- function(name, link) {
  family <- list(
    quasipoisson = quasipoisson, poisson = poisson, gamma = Gamma, gaussian = gaussian,
    inverse_gaussian = inverse.gaussian
  )[[name]](link = link)
  # A continuous disutility has no Poisson likelihood, and R would say so for every row.
  if (name == "poisson") family$aic <- function(...) NA
  family
}

# glm stops on the deviance, which settles well before the coefficients do. So start it again
# from its own answer until that stops moving. It never sees pyutil's estimates.
settled <- function(fit_from) {
  fit <- fit_from(NULL)
  for (again in 1:100) {
    before <- coef(fit)
    if (anyNA(before)) stop("glm cannot estimate ", toString(names(which(is.na(before)))))
    fit <- fit_from(before)
    if (max(abs(coef(fit) - before) / sqrt(diag(fit_variance(fit)))) < 1e-10) break
  }
  if (!fit$converged) stop("glm did not converge")
  fit
}

fit_variance <- function(fit) summary.glm(fit)$cov.scaled

fit_part <- function(formula, sample, outcome, rows, family) {
  spread <- function(values) replace(rep(NA, length(sample$used)), sample$used, values)
  data <- sample$data
  data[["(outcome)"]] <- spread(outcome)
  formula[[3]] <- formula[[2]]
  formula[[2]] <- as.name("(outcome)")
  settled(function(start) {
    do.call(glm, list(
      formula, family, data,
      weights = spread(sample$weights),
      subset = which(sample$used)[rows],
      start = start,
      mustart = if (is.null(start)) rep(mean(outcome[rows]), nrow(data)),
      control = glm.control(epsilon = 1e-12, maxit = 200)
    ))
  })
}

two_part <- function(sample, family, link) {
  ill <- round(sample$utility, 9) < 1
  rows <- list(full_health = rep(TRUE, length(ill)), disutility = ill)
  fits <- Map(
    fit_part, sample$formulas, list(sample), list(as.numeric(!ill), 1 - sample$utility), rows,
    list(binomial(), glm_family(family, link))
  )
  names(fits) <- names(rows)
  part <- rep(names(fits), lengths(lapply(fits, coef)))
  estimates <- unlist(lapply(unname(fits), coef))
  names(estimates) <- paste0(part, ":", names(estimates))
  environment()
}

two_part_estimates <- function(model) model$estimates

survey_covariance <- function(fit, rows, sample) {
  data <- data.frame(y = numeric(length(rows)), in_part = rows)
  data$y[rows] <- fit$y
  data$x <- matrix(0, length(rows), length(coef(fit)))
  data$x[rows, ] <- model.matrix(fit)
  design <- survey::svydesign(ids = sample$cluster, weights = sample$weights, data = data)
  vcov(do.call(survey::svyglm, list(
    y ~ 0 + x,
    design = subset(design, in_part), family = family(fit), start = unname(coef(fit))
  )))
}

part_covariance <- function(model, part, kind) {
  fit <- model$fits[[part]]
  rows <- model$rows[[part]]
  covariance <- switch(kind,
    model = vcov(fit),
    robust = sandwich::vcovHC(fit, type = "HC0"),
    clustered = sandwich::vcovCL(fit, cluster = model$sample$cluster[rows]),
    survey = survey_covariance(fit, rows, model$sample)
  )
  labels <- names(model$estimates)[model$part == part]
  matrix(covariance, length(labels), dimnames = list(labels, labels))
}

# No package gives the covariance between the parts: it is the corner of one stacked sandwich.
between_parts <- function(model, kind) {
  totals <- Map(function(fit, rows) {
    influence <- matrix(0, length(rows), length(coef(fit)))
    scores <- model.matrix(fit) * residuals(fit, "working") * weights(fit, "working")
    influence[rows, ] <- scores %*% summary(fit)$cov.unscaled
    cluster <- model$sample$cluster
    # A survey counts every sampling unit; vcovCL counts those that are in the part.
    cluster_totals(influence, cluster, kind, counted = if (kind == "survey") TRUE else rows)
  }, model$fits, model$rows)
  corner <- (kind != "model") * crossprod(totals$full_health, totals$disutility)
  dimnames(corner) <- unname(split(names(model$estimates), model$part == "disutility"))
  corner
}

joint_covariance <- function(model, kind) {
  corner <- between_parts(model, kind)
  rbind(
    cbind(part_covariance(model, "full_health", kind), corner),
    cbind(t(corner), part_covariance(model, "disutility", kind))
  )
}

# p + (1 - p)(1 - w), at the estimates or at other coefficients.
two_part_mean <- function(model, new, beta = model$estimates) {
  response <- function(part) {
    fit <- model$fits[[part]]
    fit$coefficients[] <- beta[model$part == part]
    unname(predict(fit, new, type = "response"))
  }
  p <- response("full_health")
  p + (1 - p) * (1 - response("disutility"))
}

two_part_fitted <- function(model) {
  sample <- model$sample
  # predict() would work out a term such as mean(age) again, on the fitted rows alone.
  x <- design_matrix(sample$formulas[[2]], sample)
  fit <- model$fits$disutility
  w <- family(fit)$linkinv(drop(x[, names(coef(fit)), drop = FALSE] %*% coef(fit)))
  p <- fitted(model$fits$full_health)
  unname(p + (1 - p) * (1 - w))
}

# The mean over each population, with its standard error by the delta method.
two_part_means <- function(model, populations, kind) {
  covariance <- joint_covariance(model, kind)
  means <- function(beta) sapply(populations, function(new) mean(two_part_mean(model, new, beta)))
  slopes <- jacobian(means, model$estimates, 1e-3 * sqrt(diag(covariance)))
  unname(cbind(means(model$estimates), sqrt(diag(slopes %*% covariance %*% t(slopes)))))
}

two_part_draws <- function(model, new, kind, z) {
  betas <- draw_normal(model$estimates, joint_covariance(model, kind), z)
  t(apply(betas, 1, function(beta) two_part_mean(model, new, beta)))
}
