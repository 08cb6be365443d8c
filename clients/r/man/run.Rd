\name{run}
\alias{run}
\alias{enrich}
\alias{pathwayfit}
\title{Find the gene sets that go with an outcome}
\description{
\code{run} finds the gene sets that go up or down, and measures in nested cross-validation how well the sets predict.
\code{enrich} gives the findings alone. So does \code{run} for a study that is too small to cross-validate, and
\code{summary$no_prediction} then says why.
}
\usage{
run(x, labels, gene_sets, ..., by = NULL, subset = NULL, assay = NULL, samples = NULL)
enrich(x, labels, gene_sets, ..., by = NULL, subset = NULL, assay = NULL, samples = NULL)
}
\arguments{
  \item{x}{A matrix or data frame with genes in rows, an \code{ExpressionSet}, a \code{DGEList}, an
    \code{EList}, or any \code{SummarizedExperiment}.}
  \item{labels}{The outcome: a vector, or the name of a column of the samples. For survival, a \code{Surv}, or the
    names of the columns of times and of events. Of two columns of times, the first that has a value counts.}
  \item{gene_sets}{Names such as \code{"msigdb:hallmark"} (see \command{pathway sets}), files, a named list of genes,
    a \code{GeneSetCollection}, or a data frame with a set and a gene on each row, such as msigdbr's.}
  \item{...}{Any option of \command{pathway run --help} or \command{pathway enrich --help}, with \code{_} for \code{-},
    such as \code{positive = "tumour"} or \code{covariates = c("age", "sex")}. With \code{out}, the files are kept in
    that folder. \code{max_genes} adds a short signature. \code{only_genes} is a file, a vector of genes, or another
    cohort with genes in rows.}
  \item{by}{The column that says which sample a cell is from, or several. Each sample's raw counts are summed.
    \code{FALSE} says that the columns of \code{x} are samples, however they look.}
  \item{subset}{The columns of \code{x} to use: a logical expression, such as \code{cell_type == "B cell"}.}
  \item{assay}{The assay of a \code{SummarizedExperiment}. The default is the first; or, with \code{by}, the counts.}
  \item{samples}{A data frame of more columns about the samples, for \code{labels}, \code{covariates} and the like.}
}
\details{
The work is done by the program \command{pathway}. It is the file in \code{options(pathwayfit.binary = )} or in the
variable \env{PATHWAY_BIN}, or else the one on the \env{PATH}.

Labels and tables that carry ids are matched by them, under the program's rules, and are refused if none matches. Only
those without ids are paired by position. A factor is a categorical covariate, even if its levels are numbers.

\code{enrich} takes \code{reference}, \code{split_by} and \code{versus} for several comparisons. With
\code{by = "donor", split_by = "cell_type"}, each donor's cells are summed within each type and class, and the donors
are the groups.

Give raw counts: the program computes TMM factors itself. The \code{norm.factors} and offsets of a \code{DGEList} are
not used, nor the size or normalization factors of a \code{DESeqDataSet}, and a warning says so.

Errors have the class \code{pathwayfit_error}, and also \code{pathwayfit_input_error} if the data or an option is at
fault. Warnings have the class \code{pathwayfit_warning}.
}
\value{
A list of class \code{pathwayfit}, with a data frame for each table that the program writes. Among its parts are:
  \item{findings}{The significant sets without their relatives, strongest first: each up, down or mixed.}
  \item{comparisons}{Every set in each comparison, for several classes or with \code{reference} or \code{split_by}.}
  \item{enrichment}{The test of every set, best first.}
  \item{gene_stats}{The test of every gene, in a set or not, best first.}
  \item{activity}{A row for each set and a column for each sample. Past 5 million values, only the best sets have a row.}
  \item{pathways}{The sets that the model selected, best first. Absent without a model.}
  \item{signature}{The genes of the short signature, heaviest first. Absent without \code{max_genes}.}
  \item{predictions}{Each sample's prediction, made while it was held out. Absent without a model.}
  \item{summary}{The headline figures, the names of the findings and the cautions.}
}
\seealso{\code{\link{compare}}, \code{\link{predict.pathwayfit}}, \code{\link{open_report}}}
\examples{
\dontshow{if (nzchar(Sys.which("pathway"))) withAutoprint(\{}
set.seed(1)
x <- matrix(rnorm(200 * 40), 200, dimnames = list(paste0("G", 1:200), paste0("S", 1:40)))
group <- rep(c("case", "control"), 20)
x[1:20, group == "case"] <- x[1:20, group == "case"] + 1
fit <- run(x, group, split(rownames(x), rep(LETTERS[1:10], each = 20)), positive = "case")
fit$findings
predict(fit, x[, 1:4])
\dontshow{\})}
}
