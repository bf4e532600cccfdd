# Calls to other people's programs. None of their code is here.

# The McNamara calculator's own function and data, from a checkout of bitowaqr/shortfall.
mcnamara_qale <- function(script, data, column, cases) {
  calculator <- new.env(parent = parent.env(globalenv()))
  sys.source(script, calculator)
  table <- read.csv(data)
  vapply(seq_len(nrow(cases)), function(i) {
    calculator$compQale(
      ons_df = table, prop_female = cases$prop_female[i], start_age = cases$age[i],
      disc_rate = cases$discount_rate[i], utils = column
    )$Qx[[1]]
  }, 0)
}

eq5d_countries <- function(table) colnames(getExportedValue("eq5d", table))

eq5d_values <- function(scores, ...) unname(eq5d::eq5d(scores, ..., digits = 15))

eq5d_crosswalk <- function(states, country) eq5d::CW[as.character(states), country]

eq5d_dsu_table <- function(version, country) {
  table <- getExportedValue("eq5d", paste0("DSU", version))
  list(
    state = as.numeric(as.character(table$State)), age_band = as.character(table$Age),
    sex = as.character(table$Sex), source = table[[country]],
    mapped = table[[paste0(country, "Copula")]]
  )
}

# A mixture has several maxima. Search from the package's own start and from `start`, and keep
# the higher: pyutil must have found it.
aldvmm_fit <- function(formula, data, components, limits, start) {
  fits <- lapply(list(NULL, unname(start)), function(start) {
    aldvmm::aldvmm(
      as.formula(formula),
      data = data, psi = limits, ncmp = components, optim.method = "nlminb", init.est = start
    )
  })
  heights <- -sapply(fits, function(fit) fit$gof$ll)
  list(log_likelihood = max(heights), mean = as.vector(fits[[which.max(heights)]]$pred$yhat))
}
