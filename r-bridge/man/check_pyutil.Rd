\name{check_pyutil}
\alias{check_pyutil}
\title{Diagnose the set-up}
\description{
Start Python, find the library, compare its version with this package's, and run a calculation.
Each step is reported, and the first that fails says what to do.
}
\usage{
check_pyutil()
}
\value{
Whether all is well, invisibly.
}
\seealso{\code{\link{install_pyutil}}}
\examples{
check_pyutil()
}
