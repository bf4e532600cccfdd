\name{from_heemod}
\alias{from_heemod}
\alias{to_heemod}
\title{Appraise a heemod model, and hand utilities back to it}
\description{
\code{from_heemod} writes a heemod result as the list that \code{\link{run_appraisal}} takes, with
its counts, costs and discounting. Unless you give \code{states}, it has the model's own utilities,
and so the model's own QALYs. \code{to_heemod} goes the other way.
}
\usage{
from_heemod(result, ..., cycle_length, comparator = NULL, discount = NULL)

to_heemod(appraisal, ..., group = NULL)
}
\arguments{
\item{result}{A result of \code{heemod::run_model}, whose effect is QALYs.}
\item{...}{For \code{from_heemod}, sections of the appraisal, such as \code{population},
\code{states} and \code{settings}. For \code{to_heemod}, nothing.}
\item{cycle_length}{In years, or as text such as \code{"month"}. heemod does not record it.}
\item{comparator}{The name of a strategy. By default, the first.}
\item{discount}{A list of the arguments of heemod's \code{discount}: \code{r}, and any of
\code{first}, \code{period} and \code{linear}. By default, they are read from the model.}
\item{appraisal}{A result of \code{\link{run_appraisal}}.}
\item{group}{A subgroup's name. By default, the whole population.}
}
\value{
\code{from_heemod} gives a list, which you can edit. \code{to_heemod} gives a list of:
\item{qalys}{A function of a \code{state}, \code{model_time} and \code{draw} (0 for the base case).
It gives that state's QALYs in each cycle, adjusted for age and already discounted. Do not put it
inside \code{discount}.}
\item{cycles, method}{The arguments of \code{run_model} that give the appraisal's QALYs.
\code{method} is \code{NULL} if the appraisal has the model's own weights, as it does after
\code{from_heemod}: keep the method that made the counts. If the row for cycle 0 has a weight of 0,
it is \code{"end"}.}
}
\section{Why a plain trace gives other QALYs}{
heemod's default method averages the counts at the two ends of each cycle, and discounts the cycle
from its start. An appraisal with \code{timing = "middle"} discounts it from its middle, which at 3\%
a year gives 1.5\% fewer QALYs. \code{from_heemod} takes the averaged counts as they stand, and
discounts them as heemod does.
}
\examples{
\dontrun{
keys <- from_heemod(result, cycle_length = 1, population = list(age = 60, prop_female = 0.5))
appraisal <- run_appraisal(keys)

back <- to_heemod(appraisal)
well <- heemod::define_state(cost = 100, qaly = back$qalys("well", model_time))
}
}
