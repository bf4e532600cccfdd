% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{cholesky}
\alias{cholesky}
\title{Find the lower triangular factor L of a covariance V, such that V = L L'}
\description{
Find the lower triangular factor L of a covariance V, such that V = L L'.

R's \code{chol} returns the transpose. A singular covariance is accepted: a variable that the
earlier ones determine gets a column of zeros.
}
\usage{
cholesky(covariance)
}
\arguments{
\item{covariance}{A symmetric, positive semi-definite matrix. Accepts a number, or a vector, matrix or data frame of numbers.}
}
\value{
A vector, matrix or data frame. The factor, with the labels of \code{covariance} if it has any.
}
\examples{
cholesky(vcov(lm(utility ~ state, simulated_trial())))
}
