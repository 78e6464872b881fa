library(testthat)
library(smacofrs)

test_check("smacofrs")
