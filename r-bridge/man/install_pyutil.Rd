\name{install_pyutil}
\alias{install_pyutil}
\title{Install the Python library}
\description{
Install or update the Python library, in a virtual environment of its own under
\code{tools::R_user_dir("pyutil")}. Later sessions find it there, unless you choose another Python
with \env{RETICULATE_PYTHON} or \code{reticulate::use_python}.
}
\usage{
install_pyutil(source, ..., python = NULL, extras = "stats")
}
\arguments{
\item{source}{The project's folder, a wheel built from it, or its git URL, which may end in
\code{@} and a tag. It cannot be installed by name: \code{pyutil} is also another project's.}
\item{python}{The Python, 3.11 or later, from which to make the environment anew. By default, an
existing environment is kept, or one is made from the first suitable Python on the \env{PATH}.}
\item{extras}{\code{"stats"} reads Stata, SPSS and SAS files. \code{"r"} adds rpy2, which
\code{validate} needs.}
\item{...}{Must be empty.}
}
\value{
The path of the environment's Python, invisibly.
}
\seealso{\code{\link{check_pyutil}}}
\examples{
# A name is refused.
try(install_pyutil("pyutil-hta"))

\dontrun{
install_pyutil("~/projects/pyutil")
}
}
