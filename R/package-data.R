#' Dutch political parties
#'
#' Mean dissimilarities between nine parties, judged by students in 1967.
#' @format A symmetric 9 x 9 matrix.
#' @source De Gruijter, D. N. M. (1967). *The Cognitive Structure of Dutch
#'   Political Parties in 1966*. Report E019-67, University of Leiden.
#' @examples
#' mds(gruijter)
"gruijter"

#' Preferences for vegetables
#'
#' The share of people who preferred the column's vegetable to the row's.
#' @format A 9 x 9 matrix of proportions.
#' @source Guilford, J. P. (1954). *Psychometric Methods*. McGraw-Hill. As
#'   distributed in the R package psychTools (GPL).
#' @examples
#' uniscale(abs(qnorm(vegetables)))
"vegetables"

#' Switching between brands of tea
#'
#' How often buyers went from the row's bottled tea to the column's. The first
#' nine are green teas and the others blends.
#' @format A 16 x 16 matrix of counts.
#' @source Tanioka and Yadohisa (2016), as printed in De Leeuw (2016),
#'   *Multidimensional Scaling with Anarchic Distances*.
#' @examples
#' ssmacof(sqrt(outer(diag(tea), diag(tea), "+") - 2 * tea), accelerate = TRUE)
"tea"

#' Colours, judged by people with and without colour deficiency
#'
#' Dissimilarities between ten colours. Sources `N` have normal vision and `CD`
#' a deficiency; `a` and `b` are replications.
#' @format A list of 16 `dist` objects.
#' @source Helm (1959). As distributed in the R package smacof (GPL).
#' @examples
#' indscal(helm)
"helm"

#' Similarities of colours
#'
#' Mean ratings from 0 to 1, by 31 people, of 14 colours named by wavelength in nanometres.
#' @format A `dist` object of similarities.
#' @source Ekman, G. (1954). Dimensions of color vision. *Journal of Psychology*,
#'   38, 467-474. As distributed in the R package smacof (GPL).
#' @examples
#' mds(1 - ekman, type = "ordinal")
"ekman"

#' Breakfast preferences
#'
#' How 42 people ranked 15 breakfast items, with 1 for the favourite.
#' @format A data frame of 42 rows and 15 columns.
#' @source Green, P. E. and Rao, V. (1972). *Applied Multidimensional Scaling*.
#'   Holt, Rinehart and Winston. As distributed in the R package smacof (GPL).
#' @examples
#' unfolding(breakfast)
"breakfast"

#' Ratings of bread
#'
#' Distances between ten samples, two of each of five breads, from the ratings of eight judges.
#' @format A list of 8 `dist` objects.
#' @source Bro, R. (1998). *Multi-Way Analysis in the Food Industry*. PhD thesis,
#'   University of Amsterdam. As distributed in the R package smacof (GPL).
#' @examples
#' smacofIndDiff(bread, constraint = "identity")
"bread"

#' Kinship terms
#'
#' `kinshipdelta` has the percentage of students who did not sort two of 15 terms
#' together. `kinshipscales` has each term's gender (missing for the cousin),
#' generation and degree.
#' @format Data frames of 15 x 15 and 15 x 3.
#' @source Rosenberg, S. and Kim, M. P. (1975). The method of sorting as a data
#'   gathering procedure in multivariate research. *Multivariate Behavioral
#'   Research*, 10, 489-502. As distributed in the R package smacof (GPL).
#' @examples
#' smacofConstraint(kinshipdelta, "linear", kinshipscales)
"kinshipdelta"

#' @rdname kinshipdelta
#' @format NULL
"kinshipscales"

#' Trade between countries
#'
#' Jaccard dissimilarities between the main trading partners of 20 countries in 1986.
#' @format A `dist` object.
#' @source Cox, T. F. and Cox, M. A. A. (2001). *Multidimensional Scaling*, 2nd
#'   edition. Chapman and Hall. As distributed in the R package smacof (GPL).
#' @examples
#' smacofSphere(trading, ndim = 3, algorithm = "primal")
"trading"

#' Confusion of Morse signals
#'
#' One minus the share of trials in which two of 36 signals were judged the same. `morse2`
#' keeps the order in which they were played, and `morse` is symmetric.
#' @format A `dist` object, and a 36 x 36 matrix.
#' @source Rothkopf (1957). As distributed in the R package smacof (GPL).
#' @examples
#' mds(morse, type = "ordinal")
"morse"

#' @rdname morse
#' @format NULL
"morse2"

#' Similarities of nations
#'
#' Mean ratings of the similarity of 12 nations.
#' @format A `dist` object of similarities.
#' @source Wish's data, as given in Borg, Groenen and Mair (2012) and distributed
#'   in the R package smacof (GPL).
#' @examples
#' mds(sim2diss(wish, method = 7), type = "interval")
"wish"

#' Correlations of crime rates
#'
#' Correlations between the rates of seven crimes over the states of the USA.
#' @format A `dist` object of correlations.
#' @source Borg, Groenen and Mair (2017). As distributed in the R package smacof (GPL).
#' @examples
#' mds(sim2diss(crimes))
"crimes"
