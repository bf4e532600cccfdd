# Results with the parts that the helpers read, for machines that have neither heemod nor hesim.
cohort <- list(age = 60, prop_female = 0.5)
appraised <- function(keys) suppressWarnings(run_appraisal(keys), classes = "pyutil_warning")
alive <- 0.8^(0:10)

test_that("heemod's averaged counts are discounted from the start of each cycle", {
  counts <- 1000 * (alive[-1] + alive[-11]) / 2
  values <- 0.7 / 1.03^(0:9)
  states <- function(well, gone) list(well = list(qaly = well), gone = list(qaly = gone))
  defined <- lapply(states(quote(discount(0.7, rate)), 0), function(x) list(.dots = x))
  result <- structure(class = "run_model", list(
    run_model = data.frame(.strategy_names = "old", .cost = 5000, .effect = sum(counts * values)),
    eval_strategy_list = list(old = list(
      counts = data.frame(well = counts, gone = 1000 - counts), n_indiv = 1000, cycles = 10,
      states = list(.dots = states(values, 0 * values)), complete_parameters = list(rate = 0.03)
    )),
    uneval_strategy_list = list(old = list(states = defined)),
    ce = list(.effect = quote(qaly)), cycles = 10
  ))
  appraisal <- appraised(from_heemod(result, cycle_length = "year", population = cohort))
  expect_equal(appraisal$arms$qalys, sum(counts * values) / 1000)
  expect_equal(to_heemod(appraisal)$qalys("well", 1:10), values)
})

test_that("hesim's state probabilities are discounted continuously, by the trapezoid rule", {
  life_years <- sum(alive * exp(-0.03 * 0:10) * c(0.5, rep(1, 9), 0.5))
  ids <- list(sample = 1, strategy_id = 1)
  model <- list2env(list(
    stateprobs_ = cbind(ids, expand.grid(t = 0:10, state_id = 1:2), prob = c(alive, 1 - alive)),
    qalys_ = data.frame(ids, state_id = 1, dr = 0.03, qalys = 0.7 * life_years, lys = life_years)
  ))
  keys <- from_hesim(model, population = cohort, settings = list(draws = 2))
  expect_equal(appraised(keys)$arms$qalys, 0.7 * life_years)
  keys$settings$discount_method <- "discrete"
  back <- to_hesim(appraised(keys))
  expect_equal(back[c("dr", "integrate_method")], list(dr = log(1.03), integrate_method = "trapz"))
  expect_equal(back$utility$value, rep(0.7, 22))
})

test_that("an appraisal is a list of matrices, arrays and models, one's own among them", {
  states <- c("stable", "progressed", "dead")
  moves <- matrix(c(0.7, 0, 0, 0.2, 0.6, 0, 0.1, 0.4, 1), 3, dimnames = list(states, states))
  trace <- matrix(c(1, 0, 0), 21, 3, byrow = TRUE, dimnames = list(0:20, states))
  flows <- array(0, c(3, 3, 21), list(states, states, 0:20))
  flows[, , 1] <- diag(trace[1, ])
  for (t in 2:21) trace[t, ] <- colSums(flows[, , t] <- trace[t - 1, ] * moves)
  own <- model_means(lm(utility ~ state, trial), by = ~state)
  appraisal <- appraised(list(
    population = cohort,
    settings = list(cycle_length = 1, discount_rate = 0, adjustment = "none", draws = 10),
    models = list(own = own, ours = list(file = fit_linear(utility ~ state, trial), data = trial)),
    states = list(
      stable = list(model = "own", at = "stable"),
      progressed = list(model = "ours", at = list(state = "progressed"))
    ),
    disutilities = list(relapse = list(mean = 0.1, duration = 1)),
    arms = list(old = list(
      trace = trace, flows = flows, comparator = TRUE,
      events = list(relapse = list(transition = c("stable", "progressed")))
    ))
  ))
  utilities <- tapply(trial$utility, trial$state, mean)[states[1:2]]
  expect_equal(appraisal$arms$qalys, sum(trace[, 1:2] %*% utilities) - 0.1 * sum(flows[1, 2, ]))
})

test_that("arrays and lists of traces go in as the model holds them", {
  arms <- c("old", "new")
  traces <- list(old = cbind(well = alive, dead = 1 - alive))
  traces$new <- cbind(well = sqrt(alive), dead = 1 - sqrt(alive))
  by_arm <- simplify2array(traces)
  by_draw <- aperm(replicate(20, by_arm), c(3, 4, 1, 2))
  costs <- matrix(1:40, 2, dimnames = list(arms, NULL))
  for (trace in list(traces, by_arm, by_draw)) {
    appraisal <- appraised(list(
      population = cohort, states = c(well = 0.5), probabilistic = list(costs = costs),
      settings = list(cycle_length = 1, discount_rate = 0, adjustment = "none"),
      arms = list(old = list(trace = trace, comparator = TRUE), new = list(trace = trace))
    ))
    expect_equal(appraisal$arms$qalys, c(sum(alive), sum(sqrt(alive))) / 2)
    expect_equal(appraisal$arms$costs, c(20, 21))
  }
})

test_that("a model that discounts its first cycle gets that cycle's value back first", {
  appraisal <- appraised(list(
    population = cohort, states = list(well = 0.7),
    settings = list(
      cycle_length = 1, adjustment = "none", discount_rate = 0.03, draws = 2,
      first_cycle = 1, cycle_weights = rep(1, 10)
    ),
    arms = list(old = list(comparator = TRUE, trace = data.frame(well = alive[-1])))
  ))
  expect_equal(to_heemod(appraisal)$qalys("well", 1:10), 0.7 / 1.03^(1:10))
})

test_that("a trace whose first row has no weight goes back to be counted at each cycle's end", {
  back <- to_heemod(appraised(list(
    population = cohort, states = list(well = 0.7),
    settings = list(
      cycle_length = 1, adjustment = "none", discount_rate = 0.03, draws = 2,
      cycle_weights = c(0, rep(1, 10))
    ),
    arms = list(old = list(comparator = TRUE, trace = data.frame(well = alive)))
  )))
  expect_equal(back$method, "end")
  expect_equal(back$qalys("well", seq_len(back$cycles)), 0.7 / 1.03^(1:10))
})
