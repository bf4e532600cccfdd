% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{custom_instrument}
\alias{custom_instrument}
\title{Define an instrument of your own on the multiplicative model}
\description{
Define an instrument of your own on the multiplicative model.
}
\usage{
custom_instrument(name, ..., items, weights, all_worst = 1)
}
\arguments{
\item{name}{What outputs will call it. Accepts text.}
\item{items}{One row per item, with the columns \code{dimension}; \code{item}, its column in the answers;
\code{weight}, its worst level's share of the dimension's worst state; and \code{level_1},
\code{level_2} and so on, the disutility of each level from 0 to 1. Accepts a data frame.}
\item{weights}{By dimension, the disutility of its worst state on the life-death scale. Accepts a named vector of numbers.}
\item{all_worst}{W, the disutility of the all-worst state on the life-death scale. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A multi-attribute utility instrument. With every k solved. Its \code{score} method turns answers into utilities.

Its class is \code{pyutil_instrument}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{score}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{name}{What outputs call it.}
\item{items}{One row per item: its \code{dimension}, its name (\code{item}), its \code{weight} within the dimension,
and the disutility of each level (\code{level_1}, \code{level_2} and so on).}
\item{dimensions}{One row per \code{dimension}: its \code{weight} in model space, and the \code{k} that combines its items.}
\item{k}{The constant that combines the dimensions.}
\item{all_worst}{W, the fall in utility from the best state to the worst.}
\item{best}{The model's utility for the best state. Scores are capped at 1.}
\item{imputes}{Whether one missing item in a dimension takes the rounded mean level of the others.}
\item{sources}{Where the weights come from.}
\item{title}{One line that says what this is.}
}
\examples{
items <- data.frame(
  dimension = c("body", "body", "mind"), item = c("walking", "lifting", "mood"),
  weight = c(0.7, 0.6, 1), level_1 = 0, level_2 = c(0.5, 0.4, 0.2), level_3 = 1
)
own <- custom_instrument("Own", items = items, weights = c(body = 0.6, mind = 0.8), all_worst = 1.1)
score(own, data.frame(walking = 1:3, lifting = 1:3, mood = 1:3))
}
