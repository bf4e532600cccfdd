% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{scale_bias}
\alias{scale_bias}
\title{Show what a biased scale does to QALYs and their cost (Richardson and Hawthorne's Table 1)}
\description{
Show what a biased scale does to QALYs and their cost (Richardson and Hawthorne's Table 1).

Each programme returns a patient from a state to full health.
}
\usage{
scale_bias(utilities, ..., slope, intercept, years = 10, cost = 1000)
}
\arguments{
\item{utilities}{The true utility of each state. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{slope, intercept}{The scale's bias: it measures slope * utility + intercept. Accepts a number.}
\item{years, cost}{How long the cure lasts, and what it costs. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per state. The \code{utility}, \code{qalys} gained, \code{cost_per_qaly} and \code{cures_per_life}
(how many cures equal one life saved) each have a \code{true_} and a \code{measured_} column.
}
\examples{
scale_bias(c(0.5, 0.9), slope = 0.8, intercept = 0.1)
}
