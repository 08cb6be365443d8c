\name{predict.pathwayfit}
\alias{predict.pathwayfit}
\alias{predict}
\title{Apply a run's model to new samples}
\description{Genes match by their ids, and values are transformed as they were in the run.}
\usage{
\method{predict}{pathwayfit}(object, newdata, labels = NULL, ..., model = "model",
        by = NULL, subset = NULL, assay = NULL, samples = NULL)
}
\arguments{
  \item{object}{A result of \code{\link{run}}, from a study that was large enough to give a model.}
  \item{newdata}{Anything that \code{run} takes as \code{x}.}
  \item{labels, by, subset, samples}{As for \code{run}.}
  \item{...}{Any option of \command{pathway predict --help}, with \code{_} for \code{-}.}
  \item{model}{\code{"model"} for the pathways' own, \code{"blend"} for its blend with lasso and ridge, or
    \code{"signature"} for that of \code{max_genes}.}
  \item{assay}{The default is the one that was given to \code{run}.}
}
\value{
A data frame with a row for each sample. With labels, its attribute \code{summary} says how right the predictions are.
\code{\link{open_report}} shows its report.
}
