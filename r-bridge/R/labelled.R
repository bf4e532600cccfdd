# Columns labelled by haven. They count as their codes, but for sex and questionnaire answers.

# The codes, as glm() would see them, with those that SPSS declares missing made NA.
labelled_codes <- function(x) {
  codes <- as.vector(unclass(x))
  range <- attr(x, "na_range")
  codes[codes %in% attr(x, "na_values")] <- NA
  if (!is.null(range)) codes[which(codes >= range[1] & codes <= range[2])] <- NA
  codes
}

# Stata's own missing values, such as .a, may have labels too.
value_labels <- function(x) {
  labels <- if (inherits(x, "haven_labelled")) attr(x, "labels", exact = TRUE)
  labels[!is.na(labels)]
}

# What haven, Hmisc and labelled say that a column holds, such as "Mobility".
variable_label <- function(x) {
  label <- attr(x, "label", exact = TRUE)
  if (is.character(label) && length(label) == 1 && !is.na(label)) {
    as_utf8(as.vector(label), strict = FALSE)
  }
}

has_labels <- function(x) length(value_labels(x)) > 0

with_labels_read <- function(arguments) {
  # Codes that the user declares for the sexes need no labels.
  as_sex <- if (is.null(arguments[["female"]])) as_words else identity
  named <- if (is.character(arguments[["sex"]])) arguments$sex[1]
  for (name in intersect(c("patients", "responses"), names(arguments))) {
    table <- arguments[[name]]
    if (!is.list(table)) next
    is_sex <- grepl("^(sex|gender)$", names(table), ignore.case = TRUE, useBytes = TRUE) |
      names(table) %in% named
    for (j in which(vapply(table, has_labels, NA))) {
      read <- if (isTRUE(is_sex[j])) as_sex else if (name == "responses") as_answers else identity
      arguments[[name]][[j]] <- read(table[[j]])
    }
  }
  if (has_labels(arguments[["sex"]])) arguments$sex <- as_sex(arguments$sex)
  arguments
}

# Python is sent the labels too, and tells whether they belie the codes.
as_answers <- function(x) structure(x, class = c("pyutil_answers", class(x)))

as_words <- function(x) {
  codes <- labelled_codes(x)
  words <- names(value_labels(x))[match(codes, value_labels(x))]
  ifelse(is.na(words), codes, words)
}
