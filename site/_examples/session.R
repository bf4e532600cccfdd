# Run each block that arrives on the standard input, and answer with what it showed.
local({
  options(width = 92, digits = 4, cli.num_colors = 1)
  grDevices::pdf(NULL)

  output <- function(kind, content) list(kind = kind, content = content)

  as_png <- function(plot) {
    path <- tempfile(fileext = ".png")
    grDevices::png(path, width = 7.5, height = 4.5, units = "in", res = 200)
    grDevices::replayPlot(plot)
    grDevices::dev.off()
    jsonlite::base64_enc(readBin(path, "raw", file.size(path)))
  }

  as_output <- function(shown) {
    if (evaluate::is.source(shown)) return(output("code", shown$src))
    if (is.character(shown)) return(output("text", shown))
    if (inherits(shown, "recordedplot")) return(output("png", as_png(shown)))
    said <- conditionMessage(shown)
    if (inherits(shown, "message")) return(output("text", said))
    if (inherits(shown, "warning")) return(output("warning", paste0("Warning: ", said, "\n")))
    output(if (inherits(shown, "pyutil_error")) "refusal" else "failure", paste("Error:", said))
  }

  input <- file("stdin", open = "r")
  while (length(line <- readLines(input, n = 1))) {
    shown <- evaluate::evaluate(jsonlite::fromJSON(line), globalenv(), stop_on_error = 1)
    outputs <- lapply(shown, as_output)
    cat("\x1e", jsonlite::toJSON(outputs, auto_unbox = TRUE), "\n", sep = "")
    flush(stdout())
  }
})
