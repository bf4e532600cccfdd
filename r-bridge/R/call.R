# Call Python, and raise its errors and warnings as R's own.

# Call a function or, given its `owner`, a method. `...` holds what matched no argument.
call_python <- function(.name, .arguments, ..., .owner = NULL) {
  call <- sys.call(-1)
  frame <- parent.frame()
  other <- if (is.null(.owner)) neighbour(.name)
  if (!is.null(other)) {
    written <- match.call(function(...) NULL, call, envir = parent.frame(2))
    if (is_meant_for(other, .name, written, frame)) {
      return(hand_over(other, frame, formals(sys.function(-1)), parent.frame(2)))
    }
  }
  read_data_around_formula(frame)
  read_bare_columns(frame, call)
  known <- names(.arguments)
  if (...length()) refuse_extra(...names(), known, call)
  if ("family" %in% known) .arguments <- with_family_named(.arguments, frame, call)
  .arguments <- with_labels_read(.arguments)
  # What the user's R functions signal waits here: a jump across Python's frames is not safe.
  held <- list2env(list(warnings = list()))
  nodes <- Map(encode_argument, known, .arguments, list(held), list(call))
  reply <- ask_python(.name, nodes, attr(.owner, "node"))
  for (condition in held$warnings) warning(condition)
  for (message in reply$warnings) caution(message, call = call)
  if (!is.null(held$error)) stop(held$error)
  if (!is.null(reply$error)) {
    stop(errorCondition(
      reply$error$message,
      traceback = reply$error$traceback, class = reply$error$classes, call = call
    ))
  }
  value <- decode(reply$value)
  warn_of_groups(.name, .arguments, value, call)
  if (inherits(value, "pyutil_utility_model") && is.data.frame(.arguments[["data"]])) {
    written <- match.call(sys.function(-1), call, envir = parent.frame(2))
    value <- remember_fit(value, .name, .arguments, written)
  }
  was_saved <- inherits(value, "pyutil_figure") && !is.null(.arguments[["path"]])
  if (is.null(value) || was_saved) invisible(value) else value
}

path_arguments <- c("folder", "mcnamara", "out", "path")

encode_argument <- function(name, value, held, call) {
  within_place(name, call = call, {
    if (name == "ax" && !is.null(value)) refuse("only Python has axes. Print the result instead.")
    if (name == "seed") value <- value %||% sample.int(.Machine$integer.max, 1)
    if (name == "path" && is.list(value)) value <- with_arrays_as_tables(value)
    if (name == "progress") value <- progress_reporter(value)
    if (name %in% c("by", "cluster", "weights")) value <- column_names(value)
    if (name %in% path_arguments && is.character(value)) value[] <- path.expand(value)
    if (is.function(value)) encode_function(value, held) else encode(value)
  })
}

encode_function <- function(f, held) {
  fail <- function(condition) {
    held$error <- condition
    NULL
  }
  hold <- function(condition) {
    held$warnings[[conditionMessage(condition)]] <- condition
    tryInvokeRestart("muffleWarning")
  }
  list(kind = "function", call = function(arguments) {
    tryCatch(
      withCallingHandlers(warning = hold, {
        encode_answer(do.call("f", lapply(arguments$items, decode)))
      }),
      error = fail,
      interrupt = function(condition) fail(simpleError("Interrupted."))
    )
  })
}

# Names on an answer, as in c(dose = TRUE) or list(decision = , icer = ), are only R's habit.
encode_answer <- function(x) {
  if (is.list(x)) return(list(kind = "tuple", items = lapply(unname(x), encode_answer)))
  if (length(x) > 1) {
    # c(FALSE, 1.2) is c(0, 1.2), and a net benefit of 0 would count as TRUE.
    refuse("The function returned a vector. Return one value, or a list with the decision first.")
  }
  encode(as.vector(x))
}

progress_reporter <- function(progress) {
  if (is.function(progress)) {
    return(function(done, total) {
      progress(done, total)
      NULL
    })
  }
  if (isTRUE(progress)) return(progress_bar(after = 0))
  if (is.null(progress) && interactive()) return(progress_bar(after = 2))
  if (!is.null(progress) && !isFALSE(progress)) refuse("give TRUE, FALSE or a function.")
}

progress_bar <- function(after) {
  due <- Sys.time() + after
  bar <- NULL
  function(done, total) {
    if (Sys.time() < due) return(NULL)
    bar <<- bar %||% utils::txtProgressBar(style = 3, file = stderr())
    utils::setTxtProgressBar(bar, done / total)
    if (done == total) close(bar)
    NULL
  }
}

refuse <- function(..., call = NULL, class = "pyutil_input_error") {
  stop(errorCondition(paste0(...), class = c(class, "pyutil_error"), call = call))
}

caution <- function(..., call = NULL) {
  warning(warningCondition(paste0(...), class = "pyutil_warning", call = call))
}

# Put a place, such as an argument's name, before the message of any refusal raised inside.
within_place <- function(place, code, call = NULL) {
  withCallingHandlers(code, pyutil_input_error = function(error) {
    refuse(place, ": ", conditionMessage(error), call = call)
  })
}

refuse_extra <- function(given, known, call) {
  unknown <- given[nzchar(given)]
  refuse(
    if (length(unknown)) sprintf('There is no argument "%s".', unknown[1]),
    if (!length(unknown)) "Give the later arguments by name, so that they cannot be swapped.",
    if (length(known)) sprintf(" The arguments are %s.", toString(known)),
    call = call
  )
}
