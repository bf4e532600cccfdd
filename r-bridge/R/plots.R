# A figure as a ggplot. It is described in pyutil/reports/charts, so nothing is calculated twice.

# The figure that plot() and autoplot() draw of a result when no type is named.
usual_figures <- c(
  pyutil_appraisal = "plane",
  pyutil_eq5d_description = "eq5d",
  pyutil_pooled_utility = "forest",
  pyutil_shortfall = "shortfall",
  pyutil_utility_model = "calibration"
)

plot.pyutil_result <- function(x, type = NULL, ...) plot(figure_of(x, type, ...))

autoplot.pyutil_result <- function(object, type = NULL, ...) {
  autoplot.pyutil_figure(figure_of(object, type, ...))
}

figure_of <- function(object, type, ...) {
  if (is.data.frame(type)) refuse("Name the data, as in autoplot(model, data = trial).")
  type <- type %||% unname(usual_figures[intersect(class(object), names(usual_figures))[1]])
  has_own_function <- isTRUE(type %in% c("plane", "acceptability", "evpi"))
  if (inherits(object, "pyutil_appraisal") && !has_own_function) {
    return(plot_appraisal(object, type, ...))
  }
  types <- sub("^plot_", "", grep("^plot_", getNamespaceExports("pyutil"), value = TRUE))
  if (!isTRUE(type %in% types)) {
    refuse("Give as type the name of a figure: ", toString(dQuote(sort(types), FALSE)), ".")
  }
  getExportedValue("pyutil", paste0("plot_", type))(object, ...)
}

autoplot.pyutil_figure <- function(object, ...) {
  chart <- object$chart %||% refuse("This figure was saved as a picture alone. Make it anew.")
  layers <- Filter(function(layer) nrow(layer$table) > 0, chart$layers)
  ggplot2::ggplot() +
    lapply(layers, chart_layer, chart) +
    chart_axis(chart$x, ggplot2::scale_x_continuous) +
    chart_axis(chart$y, ggplot2::scale_y_continuous) +
    ggplot2::coord_cartesian(xlim = axis_limits(chart$x), ylim = axis_limits(chart$y)) +
    ggplot2::labs(x = unless_empty(chart$x$title), y = unless_empty(chart$y$title)) +
    chart_legend(layers, chart) +
    chart_panels(chart) +
    chart_theme(chart)
}

# ggplot2 measures in millimetres, and draws lines three quarters as wide as it says.
points_per_mm <- 72.27 / 25.4

# For each kind of layer: its geom, the column for each aesthetic, and what a series sets.
layer_kinds <- local({
  kind <- function(geom, look, ...) list(geom = geom, look = look, columns = c(...))
  stroke <- c("colour", "linetype")
  list(
    line = kind("geom_path", stroke, x = "x", y = "y"),
    points = kind("geom_point", c("colour", "shape"), x = "x", y = "y"),
    segments = kind("geom_segment", stroke, x = "x", y = "y", xend = "x_end", yend = "y_end"),
    x = kind("geom_vline", stroke, xintercept = "x"),
    y = kind("geom_hline", stroke, yintercept = "y"),
    slope = kind("geom_abline", stroke, slope = "slope", intercept = "intercept"),
    band = kind("geom_ribbon", "fill", x = "x", ymin = "y", ymax = "y_end"),
    steps = kind("geom_rect", "fill", xmin = "x", xmax = "x_end", ymin = "y_end", ymax = "y"),
    bars = kind("geom_rect", "fill", xmin = "x", xmax = "x_end", ymin = "y", ymax = "y_end"),
    labels = kind("geom_text", "colour", x = "x", y = "y", label = "text", hjust = "align")
  )
})

# A rule's first column says which way it runs.
kind_of <- function(layer) {
  layer_kinds[[if (layer$kind == "rule") names(layer$table)[1] else layer$kind]]
}

chart_layer <- function(layer, chart) {
  kind <- kind_of(layer)
  table <- layer$table
  columns <- kind$columns
  table[setdiff(columns, names(table))] <- 0
  fixed <- list(alpha = layer$opacity, na.rm = TRUE)
  if (layer$width > 0) fixed$linewidth <- layer$width / points_per_mm / 0.75
  if (layer$kind == "points") fixed[c("size", "stroke")] <- list(table$size / points_per_mm * 1.3, 0)
  if (layer$kind == "labels") fixed[c("size", "show.legend")] <- list(9 / points_per_mm, FALSE)
  if ("panel" %in% names(table)) table$panel <- factor(table$panel, chart$panels$panel)
  if ("series" %in% names(table)) {
    table$series <- factor(table$series, chart$legend$series)
    columns[kind$look] <- "series"
  } else {
    fixed[kind$look] <- looks(layer)[kind$look]
  }
  if (length(unique(fixed$size)) == 1) fixed$size <- fixed$size[1]
  if (length(fixed$size) > 1) {
    # A size for each row is mapped, so that it follows its row into the panels.
    table$size <- I(fixed$size)
    columns["size"] <- "size"
    fixed$size <- NULL
  }
  mapping <- do.call(ggplot2::aes, lapply(columns, as.name))
  do.call(getExportedValue("ggplot2", kind$geom), c(list(mapping = mapping, data = table), fixed))
}

looks <- function(style) {
  shape <- unname(c(circle = 16, square = 15, diamond = 18, triangle = 17)[style$shape])
  list(colour = style$colour, fill = style$colour, linetype = style$dash, shape = shape)
}

chart_legend <- function(layers, chart) {
  legend <- chart$legend
  having <- function(look) {
    drawn <- lapply(layers, function(layer) if (look %in% kind_of(layer)$look) layer$table$series)
    legend$series %in% unlist(drawn)
  }
  # Every layer draws in every key, so a pale fill is given as the colour that it has on white.
  pale <- function(series, colour) {
    first <- Find(function(layer) series %in% layer$table$series, layers)
    grDevices::rgb(grDevices::colorRamp(c("white", colour))(first$opacity), maxColorValue = 255)
  }
  fills <- unlist(Map(pale, legend$series, legend$colour), use.names = FALSE)[having("fill")]
  keys <- list(shape = list(alpha = 1, size = 2.5), fill = list(alpha = 1, fill = fills))
  guide <- function(look) {
    if (chart$legend_columns == 0) return("none")
    ggplot2::guide_legend(
      ncol = chart$legend_columns, order = 1 + (look == "fill"),
      override.aes = keys[[look]] %||% list()
    )
  }
  scale <- function(look) {
    if (!any(having(look))) return(NULL)
    # Lines and points share one legend, in which each series shows only its own marks.
    shown <- having(if (look == "fill") "fill" else "colour")
    values <- ifelse(having(look), looks(legend)[[look]], if (look == "linetype") "blank" else NA)
    ggplot2::scale_discrete_manual(
      look,
      name = NULL, values = stats::setNames(values, legend$series)[shown],
      limits = legend$series[shown], labels = legend$label[shown], guide = guide(look)
    )
  }
  lapply(c("colour", "fill", "linetype", "shape"), scale)
}

unless_empty <- function(text) if (nzchar(text)) text

axis_limits <- function(axis) {
  if (length(axis$names)) return(c(-0.6, length(axis$names) - 0.4))
  limits <- vapply(axis$limits, function(limit) as.numeric(limit %||% NA), 0)
  if (!all(is.na(limits))) limits
}

chart_axis <- function(axis, scale) {
  open <- is.na(axis_limits(axis) %||% c(NA, NA))
  expand <- ggplot2::expansion(mult = 0.05 * open)
  if (length(axis$names)) {
    return(scale(breaks = seq_along(axis$names) - 1, labels = axis$names, expand = expand))
  }
  written <- function(at) format(at, big.mark = ",", scientific = FALSE, trim = TRUE)
  percent <- function(at) paste0(written(100 * at), "%")
  breaks <- if (length(axis$ticks)) unlist(axis$ticks) else ggplot2::waiver()
  scale(breaks = breaks, labels = if (axis$percent) percent else written, expand = expand)
}

chart_panels <- function(chart) {
  if (identical(chart$panels$panel, "")) return(ggplot2::labs(subtitle = unless_empty(chart$panels$title)))
  ggplot2::facet_wrap(
    "panel",
    ncol = chart$panel_columns,
    scales = c("fixed", "free_x", "free_y", "free")[1 + chart$x$free + 2 * chart$y$free],
    labeller = ggplot2::as_labeller(stats::setNames(chart$panels$title, chart$panels$panel))
  )
}

chart_theme <- function(chart) {
  grid <- function(axis) if (length(axis$names)) ggplot2::element_blank() else ggplot2::element_line()
  ggplot2::theme_minimal() + ggplot2::theme(
    legend.position = "top", legend.box = "vertical", legend.spacing = grid::unit(0, "pt"),
    panel.grid.minor = ggplot2::element_blank(), panel.spacing = grid::unit(18, "pt"),
    panel.grid.major.x = grid(chart$x), panel.grid.major.y = grid(chart$y),
    plot.margin = ggplot2::margin(6, 18, 6, 6),
    strip.text = ggplot2::element_text(face = "bold", hjust = 0)
  )
}
