skip_if_not_installed("ggplot2", "3.4.0")

drawn <- function(plot) {
  pdf(NULL)
  on.exit(dev.off())
  expect_silent(print(plot))
  ggplot2::ggplot_build(plot)
}

test_that("a result's ggplot has the areas of TSD 23's example, and can be edited", {
  plot <- ggplot2::autoplot(shortfall(6.031, age = 62, prop_female = 0.33))
  built <- drawn(plot + ggplot2::theme_bw() + ggplot2::labs(title = "Mine"))
  area <- function(layer) with(layer, sum((xmax - xmin) * (ymax - ymin)))
  expect_equal(vapply(built$data[1:2], area, 0), c(11.962, 6.031), tolerance = 1e-4)
})

test_that("type names the figure", {
  s <- shortfall(6.031, age = 62, prop_female = 0.33)
  point <- utils::tail(drawn(ggplot2::autoplot(s, "cut_offs"))$data, 1)[[1]]
  expect_equal(c(point$x, point$y), c(5.931, 0.4958), tolerance = 1e-4)
  expect_error(ggplot2::autoplot(s, "pie"), '"cut_offs"', class = "pyutil_input_error")
})

test_that("plot() draws the figure of a result", {
  pdf(NULL)
  on.exit(dev.off())
  s <- shortfall(6.031, age = 62, prop_female = 0.33)
  expect_identical(plot(s)$png, plot_shortfall(s)$png)
  expect_identical(plot(s, "cut_offs")$png, plot_cut_offs(s)$png)
})

test_that("a tornado has its widest bar on top", {
  ends <- data.frame(parameter = c("a", "a", "b", "b"), end = c("low", "high"), y = c(11, 8, 0, 30))
  built <- drawn(ggplot2::autoplot(plot_tornado(ends, base = 10, outcome = "y")))
  expect_identical(built$layout$panel_params[[1]]$y$get_labels(), c("a", "b"))
  expect_equal(built$data[[2]]$xmax[order(built$data[[2]]$ymin)], c(8, 30))
})

test_that("lines and points share a legend", {
  figure <- plot_adjustment(-0.45, ref_age = 45, ref_prop_female = 0, prop_female = 0, age = c(25, 85))
  plot <- ggplot2::autoplot(figure)
  is_mlt <- vapply(plot$layers, function(layer) all(layer$data$series == "mlt"), NA)
  expect_equal(drawn(plot)$data[[which(is_mlt)]]$y, c(-0.446150, -0.462862), tolerance = 1e-6)
})

test_that("every figure of an appraisal is a ggplot of its own tables", {
  a <- suppressWarnings(run_appraisal(init_appraisal(tempfile())))
  curves <- drawn(ggplot2::autoplot(a, "acceptability", group = "Aged 75 or over"))$data[[1]]
  expect_equal(sum(curves$y), length(unique(curves$x)))
  expect_identical(ggplot2::autoplot(a)$labels$subtitle, "The draws vary utilities only")
  for (type in list("plane", "evpi", "tornado", "utilities", 1)) drawn(ggplot2::autoplot(a, type))
})
