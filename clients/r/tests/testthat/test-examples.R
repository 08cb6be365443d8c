# Real data, and the code that the docs and the program show.

skip_without("Biobase", "edgeR", "SingleCellExperiment", "survival")

test_that("p53 gives the tables of the command line", {
  gct <- shared("p53/P53_collapsed_symbols.gct")
  cls <- shared("p53/P53.cls")
  gmt <- shared("genesets/h.all.v2022.1.Hs.symbols.gmt")
  withr::local_dir(withr::local_tempdir())
  command("run", "-e", gct, "-l", cls, "-g", gmt, "--positive", "MUT", "-o", "cli")
  p53 <- utils::read.delim(gct, skip = 2, quote = "", check.names = FALSE)
  fit <- quietly(run(p53, scan(cls, "", skip = 2, quiet = TRUE), gmt, positive = "MUT"))
  files <- list.files("cli", "tsv$")
  expect_gt(length(files), 8)
  for (file in files) {
    ours <- fit[[sub(".tsv", "", file)]]
    theirs <- utils::read.delim(file.path("cli", file), colClasses = sapply(ours, class), check.names = FALSE)
    expect_identical(ours, theirs)
  }
})

test_that("real objects go through", {
  object <- function(name) get(load(shared("objects", name)))
  symbols <- shared("genesets/h.all.v2022.1.Hs.symbols.gmt")
  entrez <- shared("genesets/c2.cp.v2.5.entrez.gmt")
  goes <- function(samples, ...) expect_equal(quietly(enrich(..., draws = 200))$summary$samples, samples)

  goes(16, object("summarizedexperiment.rda"), "oxygen", symbols, group_column = "experiment")
  goes(6, readRDS(shared("objects/dgelist.rds")), "group", symbols, positive = "Basal", negative = "LP")
  goes(103, object("expressionset.rda"), c("days_to_death", "vital_status"), symbols)
  logged <- object("matrix.rda")
  goes(15, logged, startsWith(colnames(logged), "Vehicle"), entrez)
  chop <- object("dataframe_samples_in_rows.rda")
  expect_refusal(enrich(chop, "status", symbols, samples_in = "rows"), "probe ids")
  goes(181, chop, c("survtime", "status"), split(names(chop)[3:202], 1:10), samples_in = "rows")
  skip_if_not_installed("DESeq2")
  goes(24, object("deseqdataset.rda"), "treatment", symbols)
})

test_that("the code in the docs and in the program's advice runs", {
  pages <- sapply(c("README.md", "docs/clients.md"), function(page) readChar(in_checkout(page), 1e6))
  withr::local_dir(withr::local_tempdir())
  saveRDS(make_cells(), "cells.rds")
  samples <- data.frame(disease = ifelse(y == "case", "lupus", "healthy"), age = 1:40 %% 7, row.names = colnames(x))
  experiment <- SummarizedExperiment::SummarizedExperiment(x, colData = samples)
  saveRDS(experiment, "experiment.rds")
  save(experiment, file = "experiment.rda", compress = "xz")
  for (name in c("h.all.symbols.gmt", "sets.gmt")) write_gmt(sets, name)

  examples <- regmatches(pages, gregexpr("(?s)```r\n\\K.*?(?=```)", pages, perl = TRUE))
  advice <- lapply(c("experiment.rds", "experiment.rda"), function(file) {
    strsplit(command("inspect", "-e", file)$stderr, "`")[[1]][2]
  })
  for (code in c(examples, advice)) {
    names <- new.env()
    quietly(eval(parse(text = code), names))
    expect_identical(names$fit$pathways$pathway[1], "SET_0")
  }
})
