# Richardson and Hawthorne (2001), and the scoring rules of the AQoL-4D and AQoL-6D.

# Equation 1, for x years in a state worse than dead.
tto_value <- function(x, horizon, worse_than_dead) {
  ifelse(worse_than_dead, -(horizon - x) / x, x / horizon)
}

# Equation 3 gives a disutility, with c = 1 + m.
bound_negative <- function(V, m, n) {
  ifelse(V < 0, 1 - (1 + m + 1 / (n * V - 1 / m)), V)
}

# Equation 7's root other than zero. Dividing by k and expanding leaves a polynomial whose
# coefficients are the sums of the products of the weights, taken one, two, ... at a time.
scaling_constant <- function(w) {
  if (isTRUE(all.equal(sum(w), 1))) {
    return(0)
  }
  sums <- vapply(seq_along(w), function(m) sum(combn(w, m, prod)), 0)
  roots <- polyroot(sums - (seq_along(w) == 1))
  max(Re(roots[abs(Im(roots)) < 1e-8]))
}

# Equation 6 for one state, with the weights w / W, rescaled by W to the life-death scale.
life_death_disutility <- function(DU, w, W, k = scaling_constant(w / W)) {
  if (k == 0) sum(w * DU) else W / k * (prod(1 + k * w / W * DU) - 1)
}

multiplicative_disutility <- function(states, w, W) {
  apply(states, 1, life_death_disutility, w, W, scaling_constant(w / W))
}

# Equations 22 and 23.
aqol_five_dimensions <- function(states) {
  apply(states, 1, function(DU) {
    1 - (1.04 - 1.04 * prod(1 - c(0.613, 0.841, 0.855, 0.931, 0.997) * DU))
  })
}

# For each dimension, its items' weights times the disutilities of the levels answered.
weighted_items <- function(levels, items, dimensions, complete = identity) {
  lapply(dimensions, function(dimension) {
    rows <- which(items$dimension == dimension)
    d <- mapply(
      function(scale, level) as.numeric(scale)[level],
      strsplit(items$disutilities[rows], " "), complete(levels[rows])
    )
    items$weight[rows] * d
  })
}

aqol_4d <- function(answers, items, dimensions) {
  fill_one <- function(levels) {
    gaps <- is.na(levels)
    if (sum(gaps) == 1) replace(levels, gaps, floor(mean(levels[!gaps]) + 0.5)) else levels
  }
  t(apply(answers, 1, function(levels) {
    wd <- weighted_items(levels, items, dimensions$name, fill_one)
    DU <- dimensions$multiplier * (1 - sapply(wd, function(each) prod(1 - each)))
    c(1 - DU, 1.04 * prod(1 - dimensions$weight * DU) - 0.04)
  }))
}

aqol_6d <- function(answers, items, dimensions) {
  constant <- dimensions$coefficient[dimensions$name == "constant"]
  dimensions <- dimensions[dimensions$name != "constant", ]
  t(apply(answers, 1, function(levels) {
    wd <- weighted_items(levels, items, dimensions$name)
    DU <- mapply(function(each, k) (prod(1 + k * each) - 1) / k, wd, dimensions$k)
    c(1 - DU, min(1, constant + sum(dimensions$coefficient * (1 - DU))))
  }))
}
