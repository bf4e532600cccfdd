% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{save_model}
\alias{save_model}
\title{Save a model as JSON, which \code{load_model} opens with identical predictions and draws}
\description{
Save a model as JSON, which \code{\link{load_model}} opens with identical predictions and draws.

The file holds formulas, factor levels, knots, coefficients and counts. It holds no rows of
the data, and no identifiers unless the formula makes one a factor.
}
\usage{
save_model(model, path)
}
\arguments{
\item{model}{Any fitted model. Accepts a regression model.}
\item{path}{The file to write. Accepts a path.}
}
\section{Notes}{
Every later release will open \code{version} 1 of the file. Its \code{format} is "pyutil-model", and its
\code{kind} is the name that \code{pyutil fit --type} takes. The \code{labels} name the \code{coefficients}, and
the rows and columns of the \code{covariance}. The \code{estimation} counts the rows and clusters, and
names the outcome, weight and cluster columns. The \code{checksum} is a digest of the rest.

Each part of the model has an entry in \code{designs}, with its \code{formula}, the \code{levels} of its
factors, its \code{aliased} terms, and the \code{constants} that its functions took from the data. Those
are a spline's knots from one boundary to the other, the centre and scale of \code{scale}, the range
that \code{cut} divides and, for \code{poly}, the centres and then the squared norms of its recurrence.

The other keys are the fields of the model's class, except a mixed model's effects for each
patient. Sources are given by name. A table has \code{index}, \code{columns} and \code{data} or, if it has a
column for each coefficient, just its rows. What does not apply is null.
}
\examples{
path <- tempfile(fileext = ".json")
save_model(fit_two_part(utility ~ state, simulated_trial()), path)
load_model(path)
}
