# The adjusted limited dependent variable mixture model of Hernandez Alava and Wailoo (2015).
# A mixture has one row per observation and one column per component, in `mu` and `share`.
# A component is normal, but is seen as full health above the upper limit and as the floor below it.

# A multinomial logit whose base is the last component.
shares <- function(log_odds) {
  odds <- exp(cbind(log_odds, 0))
  odds / rowSums(odds)
}

over_components <- function(mixture, term) {
  Reduce(`+`, lapply(seq_along(mixture$sigma), function(c) {
    unname(mixture$share[, c] * term(mixture$mu[, c], mixture$sigma[[c]]))
  }))
}

mixture_mean <- function(mixture) {
  lowest <- mixture$limits[1]
  best <- if (is.null(mixture$best)) 1 else mixture$best
  over_components(mixture, function(mu, sigma) {
    a <- (lowest - mu) / sigma
    b <- (mixture$limits[2] - mu) / sigma
    lowest * pnorm(a) + mu * (pnorm(b) - pnorm(a)) + sigma * (dnorm(a) - dnorm(b)) +
      best * pnorm(-b)
  })
}

mixture_log_density <- function(mixture, y) {
  # A scored utility can miss a limit in its last binary digit.
  at_one <- y > mixture$limits[2] + 1e-9
  at_floor <- y < mixture$limits[1] + 1e-9
  log(over_components(mixture, function(mu, sigma) {
    density <- dnorm(y, mu, sigma)
    density[at_one] <- pnorm(mixture$limits[2], mu[at_one], sigma, lower.tail = FALSE)
    density[at_floor] <- pnorm(mixture$limits[1], mu[at_floor], sigma)
    density
  }))
}

# The model on a sample, as functions of its named parameters.
mixture_model <- function(sample, components, limits, full_health) {
  x <- lapply(lapply(sample$formulas[1:2], design_matrix, sample), estimable)
  linear <- function(theta, x, part, count) {
    labels <- sprintf("%s%d:%s", part, rep(seq_len(count), each = ncol(x)), colnames(x))
    x %*% matrix(theta[labels], ncol(x), count)
  }
  mixture <- function(theta) {
    list(
      mu = linear(theta, x[[1]], "component_", components),
      share = shares(linear(theta, x[[2]], "membership_", components - 1)),
      sigma = exp(theta[startsWith(names(theta), "log_sigma:")]),
      limits = limits,
      best = best_utility(sample, full_health)
    )
  }
  weights <- sample$weights / mean(sample$weights)
  by_row <- function(theta) weights * mixture_log_density(mixture(theta), sample$utility)
  environment()
}

mixture_log_likelihood <- function(model, theta) sum(model$by_row(theta))

mixture_predictions <- function(model, theta) mixture_mean(model$mixture(theta))

# One Newton step from theta, and the covariance there, by numerical differences alone.
# `guide` is a rough covariance. It only sizes the differences, to suit each covariate's units.
mixture_maximum <- function(model, theta, guide, kind) {
  axes <- lower_factor(guide)
  at <- function(t) theta + drop(axes %*% t)
  scores <- function(t) jacobian(function(t) model$by_row(at(t)), t, 1e-3)
  origin <- 0 * theta
  bread <- axes %*% solve(-jacobian(function(t) colSums(scores(t)), origin, 1e-3))
  influence <- scores(origin) %*% t(bread)
  covariance <- if (kind == "model") {
    bread %*% t(axes)
  } else {
    crossprod(cluster_totals(influence, model$sample$cluster, kind))
  }
  dimnames(covariance) <- list(names(theta), names(theta))
  list(coefficients = theta + colSums(influence), covariance = covariance)
}
