\name{compare}
\alias{compare}
\title{Combine independent studies}
\description{
Joins each gene set's evidence over studies from any platforms, counts those that agree, and tests whether they differ.
}
\usage{
compare(results, ...)
}
\arguments{
  \item{results}{A list of two or more results of \code{\link{enrich}} or \code{\link{run}}, or of their folders. Its
    names are those of the studies. Give each the same gene sets, and a positive class that means the same.}
  \item{...}{Any option of \command{pathway compare --help}, such as \code{fdr = 0.1}.}
}
\value{
A list of class \code{pathwayfit}. Its table \code{combined} has each set's joint evidence, strongest first, and
\code{studies} each study's part in it.
}
\examples{
\dontshow{if (nzchar(Sys.which("pathway"))) withAutoprint(\{}
set.seed(1)
study <- function(name) {
  x <- matrix(rnorm(200 * 12), 200, dimnames = list(paste0("G", 1:200), paste0(name, 1:12)))
  x[1:20, 1:6] <- x[1:20, 1:6] + 0.5
  enrich(x, rep(c("case", "control"), each = 6), split(rownames(x), rep(LETTERS[1:10], each = 20)), positive = "case")
}
head(compare(list(leeds = study("L"), york = study("Y")))$combined)
\dontshow{\})}
}
