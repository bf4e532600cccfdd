# Draws from given variates, so that both languages can be compared draw by draw.

# chol gives U, with V = U'U. The lower factor is U', and a draw is mean + U'z.
lower_factor <- function(covariance) unname(t(chol(covariance)))

draw_normal <- function(mean, covariance, z) t(unname(mean) + lower_factor(covariance) %*% t(z))

# A beta distribution by the method of moments, stretched from the floor to 1.
draw_utility <- function(mean, std_error, floor, probability) {
  m <- (mean - floor) / (1 - floor)
  size <- m * (1 - m) / (std_error / (1 - floor))^2 - 1
  floor + (1 - floor) * qbeta(probability, m * size, (1 - m) * size)
}
