# A heemod result as an appraisal, and an appraisal's utilities as heemod's state values.

from_heemod <- function(result, ..., cycle_length, comparator = NULL, discount = NULL) {
  if (!inherits(result, "run_model")) refuse("result must come from heemod::run_model().")
  if (missing(cycle_length)) refuse("heemod does not know how long a cycle is. Give cycle_length.")
  years <- call_python("common.cycles.cycle_years", list(cycle_length = cycle_length))
  strategies <- result$eval_strategy_list
  if (any(unlist(lapply(strategies, `[[`, "e_inflow")) != 0)) {
    refuse("People join this model after its start, but an appraisal follows one cohort.")
  }
  effect <- deparse1(rlang::quo_squash(result$ce$.effect))
  values <- lapply(strategies, heemod_values, effect)
  discount <- utils::modifyList(
    list(r = 0, first = FALSE, period = 1, linear = FALSE),
    as.list(discount %||% heemod_discount(result, effect, values))
  )
  discounting <- heemod_discounting(discount, years, result$cycles)
  size <- strategies[[1]]$n_indiv
  traces <- lapply(strategies, function(strategy) as.matrix(strategy$counts) / size)
  utilities <- lapply(values, function(value) value / discounting$factors / years)
  totals <- result$run_model[match(names(strategies), result$run_model$.strategy_names), ]
  counted <- mapply(function(trace, value) sum(trace * value), traces, values)
  if (!isTRUE(all.equal(unname(counted), totals$.effect / size)) && !anyNA(counted)) {
    caution(
      "Some of the model's ", effect, " comes from starting values, which an appraisal leaves ",
      "out. Give those as events."
    )
  }
  is_dead <- Reduce(`&`, Map(f = function(trace, value) {
    colSums(abs(value)) %in% 0 & apply(trace, 2, function(share) all(diff(share) > -1e-12))
  }, traces, values))
  settings <- list(cycle_length = years, dead = colnames(traces[[1]])[is_dead])
  as_appraisal(
    traces, utilities, totals$.cost / size, c(settings, discounting$settings), comparator, list(...)
  )
}

# Each state's value in each cycle. It is missing if it depends on the time in the state.
heemod_values <- function(strategy, effect) {
  states <- strategy$states$.dots
  if (!effect %in% names(states[[1]])) {
    refuse("The model's effect is ", effect, ", but must be one of its states' values.")
  }
  tunnels <- sub("^[.](.*)_\\d+$", "\\1", names(states))
  values <- lapply(names(strategy$counts), function(state) {
    own <- unique(lapply(states[names(states) == state | tunnels == state], `[[`, effect))
    if (length(own) == 1) own[[1]] else rep(NA_real_, strategy$cycles)
  })
  matrix(unlist(values), strategy$cycles, dimnames = list(NULL, names(strategy$counts)))
}

# The arguments of the discount() through which the effect passes.
heemod_discount <- function(result, effect, values) {
  found <- list()
  for (name in names(values)) {
    parameters <- as.list(result$eval_strategy_list[[name]]$complete_parameters)
    for (state in result$uneval_strategy_list[[name]]$states) {
      definitions <- c(as.list(state$.dots), as.list(result$parameters))
      found <- c(found, discount_calls(as.name(effect), globalenv(), definitions, parameters))
    }
  }
  found <- unique(found)
  is_steady <- function(value) all(apply(value, 2, function(x) length(unique(x)) == 1))
  if (length(found) == 1) return(found[[1]])
  if (length(found) == 0 && all(vapply(values, is_steady, NA))) return(list(r = 0))
  refuse(
    "The model's ", effect, " does not pass through one discount(), so its discounting is not ",
    "known. Give it as discount() takes it: discount = list(r = 0.035)."
  )
}

discount_calls <- function(code, around, definitions, parameters) {
  if (is.name(code) && !is.na(place <- match(as.character(code), names(definitions)))) {
    code <- definitions[[place]]
    if (rlang::is_quosure(code)) around <- rlang::quo_get_env(code)
    return(discount_calls(rlang::quo_squash(code), around, definitions[-place], parameters))
  }
  if (!is.call(code)) return(list())
  if (!rlang::is_call(code, "discount", ns = c("", "heemod"))) {
    return(do.call(c, lapply(as.list(code)[-1], discount_calls, around, definitions, parameters)))
  }
  arguments <- list(r = NULL, first = FALSE, period = 1, linear = FALSE)
  given <- as.list(match.call(function(x, r, first, period, linear, time) NULL, code))
  for (name in intersect(names(given), names(arguments))) {
    arguments[[name]] <- eval(given[[name]], parameters, around)[[1]]
  }
  list(arguments)
}

# heemod discounts a whole cycle at once, whatever its method does to the counts. So the counts
# are taken as they stand, each row with a weight of 1.
heemod_discounting <- function(discount, years, cycles) {
  periods <- (seq_len(cycles) - !discount$first) / discount$period
  is_stepped <- !discount$linear && discount$period != 1 && discount$r > 0
  period_years <- discount$period * years
  # 52 weeks are not quite a year.
  if (is_stepped && abs(period_years - 1) > 1e-9) {
    refuse(
      "The model discounts in steps of ", signif(period_years, 4), " years, but an appraisal's ",
      "steps are whole years. If they are meant as years, give cycle_length = 1 / ",
      discount$period, "."
    )
  }
  list(
    factors = (1 + discount$r)^-(if (is_stepped) trunc(periods) else periods),
    settings = list(
      discount_rate = round((1 + discount$r)^(1 / period_years) - 1, 14),
      discount_method = if (is_stepped) "stepped" else "discrete",
      first_cycle = as.integer(discount$first), cycle_weights = rep(1, cycles), cohort_size = 1
    )
  )
}

to_heemod <- function(appraisal, ..., group = NULL) {
  if (...length()) refuse_extra(...names(), c("appraisal", "group"), sys.call())
  counting <- counting_of(appraisal, group)
  worth <- counting$weights * counting$cycle_length
  draws <- NULL
  qalys <- function(state, model_time, draw = 0) {
    if (!isTRUE(state %in% names(counting$utilities))) {
      refuse("state must be one of ", toString(names(counting$utilities)), ".")
    }
    if (any(model_time > length(worth))) {
      refuse("The appraisal has ", length(worth), " cycles. Run the model for as many.")
    }
    if (all(draw == 0)) return(counting$utilities[[state]][model_time] * worth[model_time])
    draws <<- draws %||% utility_draws(appraisal, counting$group)
    if (!all(draw %in% seq_len(max(draws$draw)))) {
      refuse("draw must be 0, for the base case, or from 1 to ", max(draws$draw), ".")
    }
    draws[[state]][(draw - 1) * length(worth) + model_time] * worth[model_time]
  }
  method <- c("0" = "beginning", "0.5" = "life-table", "1" = "end")[[format(counting$offset)]]
  list(qalys = qalys, cycles = length(worth), method = if (!counting$counts_every_row) method)
}
