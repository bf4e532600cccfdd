\name{pyutil-package}
\alias{pyutil-package}
\alias{pyutil}
\alias{pyutil_error}
\docType{package}
\title{Health state utility values for health technology assessment}
\description{
Every function has the name and arguments of its Python counterpart, which does the arithmetic.
Run \code{\link{install_pyutil}} once, and \code{\link{check_pyutil}} if anything seems amiss.
}
\section{Where to start}{
\itemize{
\item Questionnaires: \code{\link{score_eq5d}}, \code{\link{map_eq5d}}, \code{\link{score_aqol}}.
\item Regression: \code{\link{fit_two_part}}, \code{\link{fit_aldvmm}}, \code{\link{draw}}.
\item Age, sex and comorbidity: \code{\link{adjust}}, \code{\link{combine}}.
\item Severity: \code{\link{qale}}, \code{\link{shortfall}}.
}
}
\section{Arguments}{
\itemize{
\item Those after \code{...} are given by name, so that they cannot be swapped.
\item \code{NA} in a row gives \code{NA} in that row. \code{NULL} means "not given".
\item Names label the result. Two named vectors must have the same names in the same order; use
\code{\link{unname}} to match by position.
\item Vectors have one value or a common length, and are never recycled otherwise. Beside a matrix,
a vector gives one value for each \emph{column}, unlike in R's arithmetic.
\item A formula sees the columns of the data, and no other variable. A factor's first level is its
reference, whatever \code{\link{contrasts}} it has.
\item \code{weights} and \code{cluster} take a column as \code{name}, \code{~name} or \code{"name"}.
\item A column labelled by \pkg{haven} counts as its codes, as it does in \code{\link{glm}}, and
codes that SPSS declares missing are \code{NA}. In \code{responses}, English EQ-5D labels prevail
over codes that are not their levels. Labels also give the sex, in mapping and in \code{patients}.
Use \code{haven::as_factor} for a factor.
\item A date-time counts as the time on its own clock, without its zone.
}
}
\section{Errors and warnings}{
Every error has the class \code{pyutil_error}, and one of \code{pyutil_input_error},
\code{pyutil_fit_error}, \code{pyutil_set_up_error} and \code{pyutil_python_error}. The last is one
that pyutil did not foresee, and has a \code{traceback}. Warnings have the class
\code{pyutil_warning}.
}
\section{Names that other packages use}{
\code{tidy}, \code{describe}, \code{draw} and the other methods hand any object that is not pyutil's
to the function that they mask. \pkg{dplyr} has an unrelated \code{combine}, and \pkg{readr} a
\code{read_table}, so beside them write \code{pyutil::combine} and \code{pyutil::read_table}.
}
\examples{
shortfall(6.031, age = 62, prop_female = 0.33)

tryCatch(qale(age = 62, prop_female = 33), pyutil_error = conditionMessage)
}
