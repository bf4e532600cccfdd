library(testthat)
library(pyutil)

test_check("pyutil")
