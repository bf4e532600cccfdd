% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{validate}
\alias{validate}
\title{Run pyutil's methods, or your own model, in Python and in R, and compare the results}
\description{
Run pyutil's methods, or your own model, in Python and in R, and compare the results.

This needs R and rpy2. A check whose R package is not installed is reported as not run.
}
\usage{
validate(
  model = NULL, data = NULL, ..., weights = NULL, cluster = NULL,
  methods = NULL, mcnamara = NULL, progress = NULL
)
}
\arguments{
\item{model}{Your own model of any kind, from a fit or \code{\link{load_model}}, or a result of \code{\link{pool_utilities}}.
A formula is fitted as a mixed model if it has random terms, and otherwise as a two-part
model. Without a model, the methods are checked on built-in cases. Accepts text, a regression model or a result of \code{\link{pool_utilities}}.}
\item{data}{The table that the model was fitted to. Accepts a data frame.}
\item{weights, cluster}{As they were given to the fit. Not needed for a model that was given their columns' names. Accepts a column's name, or one value for each row.}
\item{methods}{One or more of "severity", "mcnamara", "adjustment", "comorbidity", "worse-than-dead",
"aqol", "eq5d", "two-part", "aldvmm", "linear", "mixed", "mmrm", "gee", "pooling" and
"draws"; or "all". By default all or, with a model, none. Accepts text or a vector of strings.}
\item{mcnamara}{The folder of your checkout of bitowaqr/shortfall, to run the McNamara calculator too.
Its R code is run as it stands, so give only a checkout that you trust. Accepts a path.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{progress}{\code{TRUE} for a progress bar, \code{FALSE} for none, or a function of \code{done} and \code{total}. By default, an interactive session shows a bar after two seconds.}
}
\value{
Each method's results in Python, compared with the same results in R. With \code{passed}, a row for each check, the versions of both stacks, and \code{to_html}.

Its class is \code{pyutil_validation}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}}, \code{\link{to_html}} and those of \link[=pyutil_result]{every result}. It holds \code{sources} and:

\item{checks}{One row per check: its \code{method} and name (\code{check}), what it is \code{against}, whose that is
(\code{origin}), the \code{cases} compared, the \code{largest_difference}, the \code{tolerance}, their \code{unit},
the \code{verdict} ("passed", "failed" or "not run") and a \code{note}.}
\item{python_versions, r_versions}{The versions of the software on each side.}
\item{model}{A description of your own model, if one was validated.}
\item{run_at}{When the checks were run, in UTC.}
\item{passed}{Whether every check that was run passed, and there was at least one.}
\item{title}{One line that says what this is.}
}
\section{Notes}{
The checks use the estimates stored in a model, so one from \code{\link{load_model}} can be checked long
after it was fitted. Its formula cannot run other code in R: pyutil's parser must accept it
first, and R evaluates it where only your columns and the functions allowed in a formula exist.

Three adjustments make R fit the same model. Text columns become factors in dictionary order,
whatever R's locale. An ordered factor takes treatment contrasts unless the formula calls
\code{ordered}. And \code{mean}, \code{median}, \code{sd} and \code{poly} ignore missing values.

emmeans is asked for means with proportional weights. Where those are not standardised means,
as with a product of two continuous covariates or an aliased term, that check is not run. lme4
is given a tighter tolerance than its default. nlme has neither Satterthwaite's degrees of
freedom nor Kenward and Roger's correction, and no package gives the covariance between the two
parts of a two-part model, so those are compared with R code written for pyutil.
}
\examples{
# This needs rpy2: see `extras` in ?install_pyutil.
report <- validate(methods = "comorbidity")
report$passed
writeLines(to_html(report), tempfile(fileext = ".html"))
}
