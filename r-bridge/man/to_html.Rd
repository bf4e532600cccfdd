% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{to_html}
\alias{to_html}
\alias{to_html.pyutil_validation}
\title{Lay the validation out as a page to attach to a submission}
\description{
Lay the validation out as a page to attach to a submission.
}
\usage{
to_html(x, ...)

\method{to_html}{pyutil_validation}(x, ...)
}
\arguments{
\item{x}{A result of \code{\link{validate}}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
Text. A whole HTML document, which loads nothing from elsewhere and holds no patient's row.
}
\examples{
# This needs rpy2: see `extras` in ?install_pyutil.
report <- validate(methods = "comorbidity")
report$passed
writeLines(to_html(report), tempfile(fileext = ".html"))
}
