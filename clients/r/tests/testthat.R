library(testthat)
library(pathwayfit)

test_check("pathwayfit")
