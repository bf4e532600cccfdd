test_that("a family of R's own brings its link", {
  ill <- trial[trial$utility < 1, ]
  for (family in list(Gamma("log"), Gamma("identity"), gaussian, inverse.gaussian("log"))) {
    ours <- coef(fit_two_part(utility ~ state, trial, family = family))[3:4]
    theirs <- coef(glm(1 - utility ~ state, family, ill, epsilon = 1e-14))
    expect_equal(unname(ours), unname(theirs), tolerance = 1e-6)
  }
  fit <- function(...) fit_two_part(utility ~ state, trial, ...)
  expect_identical(fit(family = Gamma, link = "log")$link, "log")
  expect_error(fit(family = Gamma()), "inverse", class = "pyutil_input_error")
  expect_error(fit(family = gaussian(), link = "log"), "identity", class = "pyutil_input_error")
  expect_error(fit(family = gamma), "is a function", class = "pyutil_input_error")
})

test_that("a bare name is a column, unless a variable makes that doubtful", {
  trial$w <- trial$weights <- 1 + trial$patient %% 3
  model <- fit_two_part(utility ~ state, trial, weights = "w", cluster = "patient")
  expect_equal(fit_two_part(utility ~ state, trial, weights = w, cluster = patient), model)
  expect_equal(means(model, trial, weights = weights), means(model, trial, weights = "w"))
  w <- rev(trial$w)
  expect_error(means(model, trial, weights = w), "both a column", class = "pyutil_input_error")
  expect_equal(means(model, trial, weights = (w)), means(model, trial, weights = rev(trial$w)))
  w <- "age"
  expect_equal(means(model, trial, weights = w), means(model, trial, weights = "age"))
})

test_that("EQ-5D labels prevail over codes that they belie", {
  skip_if_not_installed("haven")
  score <- function(codes, labels, version = "3L", ...) {
    answers <- data.frame(mo = haven::labelled(codes, labels), sc = 1, ua = 1, pd = 1, ad = 1)
    score_eq5d(answers, version = version, value_set = "UK", ...)
  }
  alphabetical <- c("Extreme problems" = 1, "No problems" = 2, "Some problems" = 3)
  # Dolan's decrements: 0.081 for any problem, 0.069 or 0.314 for mobility, and 0.269 for a 3.
  expected <- c(1 - 0.081 - 0.314 - 0.269, 1, 1 - 0.081 - 0.069, NA)
  expect_equal(score(c(1, 2, 3, NA), alphabetical), expected)
  expect_equal(score(c(1L, 2L, 3L, NA), alphabetical), expected)
  expect_equal(score(c(1, 2, 3, 9), alphabetical, missing = 9), expected)
  expect_equal(score(c(1, 2, 3, 9), c(alphabetical, Missing = 9), missing = 9), expected)
  expect_equal(score(c(2, 0, 1, NA), replace(alphabetical, 1:3, c(2, 0, 1))), expected)
  among <- c("Extreme problems" = 1, Missing = 2, "No problems" = 3, "Some problems" = 4)
  expect_error(score(c(1, 3, 4, 2), among), '"Missing" is not a level')
  expect_equal(score(c(1, 3, 4, 2), among, missing = "Missing"), expected)
  ends <- c("No problems" = 1, "Extreme problems" = 5)
  expect_equal(score(1:5, ends, "5L"), score(1:5, NULL, "5L"))
  expect_error(score(0:4, ends - 1, "5L"), class = "pyutil_input_error")
})

test_that("labels find the items and tell the version, as they do in a file", {
  skip_if_not_installed("haven")
  titles <- c("Anxiety/depression", "Pain/discomfort", "Usual activities", "Self-care", "Mobility")
  words <- c(geen = 1, enige = 2, ernstige = 3)
  items <- Map(haven::labelled, c(2, 1, 1, 1, 1), list(words), titles)
  answers <- data.frame(id = 1, stats::setNames(items, paste0("q", 1:5)))
  score <- function(data, version = "3L") score_eq5d(data, version = version, value_set = "UK")
  # Dolan's decrements: 0.081 for any problem, and 0.071 for some anxiety.
  expect_equal(score(answers), 1 - 0.081 - 0.071)
  expect_equal(score(haven::zap_labels(answers)), 1 - 0.081 - 0.071)
  expect_equal(score(there_and_back(answers)), 1 - 0.081 - 0.071)
  expect_warning(score(answers, "5L"), "by its labels to hold the EQ-5D-3L")
  attr(answers$id, "label") <- c("two", "texts")
  expect_equal(score(answers), 1 - 0.081 - 0.071)
})

test_that("logical values are printed as R spells them, and text is left alone", {
  visits <- data.frame(id = "True", year = 0:1, utility = 0.5)
  expect_output(print(patient_qalys(visits)), "True +1 +FALSE")
})

test_that("a labelled covariate keeps its codes, though its words could be answers", {
  skip_if_not_installed("haven")
  trial$grade <- haven::labelled(trial$patient %% 3, c(None = 0, Moderate = 1, Severe = 2))
  expect_identical(names(coef(fit_two_part(utility ~ grade, trial)))[2], "full_health:grade")
})

test_that("labels say which sex a code is", {
  skip_if_not_installed("haven")
  patients <- data.frame(age = c(60, 70, 80), Sex = c("female", "male", "male"))
  coded <- transform(patients, Sex = haven::labelled(c(1, 2, 2), c(Female = 1, Male = 2)))
  expect_identical(qale(patients = coded), qale(patients = patients))
  read <- function(...) with_labels_read(list(responses = list(s = coded$Sex), ...))$responses$s
  expect_identical(read(sex = "s"), c("Female", "Male", "Male"))
  expect_identical(read(sex = "s", female = 1, male = 2), coded$Sex)
  coded$Sex[3] <- 9
  expect_error(qale(patients = coded), '"9" in row 3', class = "pyutil_input_error")
})

test_that("accents hinder neither scoring nor validation in the C locale", {
  printed <- in_new_r(LC_ALL = "C", c(
    "trial <- simulated_trial(patients = 150)",
    'trial$sex <- factor(trial$sex, c("female", "male"), c("mujer", "var\\u00f3n"))',
    'trial[["a\\xc3\\xb1o"]] <- trial[["\\u00e9"]] <- 1',
    'trial$utility <- score_eq5d(trial, version = "3L", value_set = "UK")',
    "cat(validate(utility ~ sex, trial)$passed)"
  ))
  expect_identical(printed, "TRUE")
})
