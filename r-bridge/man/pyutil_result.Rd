\name{pyutil_result}
\alias{pyutil_result}
\alias{as.data.frame.pyutil_result}
\alias{print.pyutil_result}
\alias{summary.pyutil_result}
\title{Print, tabulate and summarise any result}
\description{
A result or model is a list of plain R values, read with \code{$}. It survives
\code{\link{saveRDS}} and a new session, and cannot be changed. Only printing rounds. In R Markdown
and Quarto it prints as a table.

\code{plot(x)} draws a result. \code{ggplot2::autoplot(x)} gives a ggplot of it, or of any figure from a function such as
\code{\link{plot_shortfall}}. \code{autoplot(x, "cut_offs")} names the figure, and further arguments
go to \code{\link{plot_cut_offs}}.
}
\usage{
\method{print}{pyutil_result}(x, ...)

\method{as.data.frame}{pyutil_result}(x, row.names = NULL, optional = FALSE, ...)

\method{summary}{pyutil_result}(object, ...)
}
\arguments{
\item{x, object}{Any result or model.}
\item{row.names, optional}{As for \code{\link{as.data.frame}}.}
\item{...}{Not used.}
}
\value{
\code{summary} gives a list of the \code{title}, the whole \code{table}, the \code{notes} of
\code{\link{describe}} and the \code{\link{citations}}, which prints as a report.
}
\examples{
s <- shortfall(6.031, age = 62, prop_female = 0.33)
s$weight
as.data.frame(s)
summary(s)
}
