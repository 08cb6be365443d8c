skip_without()

test_that("a signature is validated on its genes alone", {
  fit <- quietly(run(x[, 1:24], y[1:24], sets, positive = "case", max_genes = 4))
  expect_identical(fit$signature$findings, rep("SET_0", 4))
  calls <- quietly(predict(fit, x[fit$signature$gene, 25:40], y[25:40], model = "signature"))
  expect_true(attr(calls, "summary")$beats_chance)
  report <- open_report(calls, withr::local_tempfile(), browse = FALSE)
  expect_match(readLines(report), "The model beats chance", all = FALSE)
})

test_that("only_genes takes a vector, a file or a cohort", {
  skip_without("SummarizedExperiment")
  other <- x[3:60, ]
  file <- withr::local_tempfile(lines = rownames(other))
  renamed <- SummarizedExperiment::SummarizedExperiment(unname(other), rowData = list(symbol = rownames(other)))
  rownames(renamed) <- paste0("id", 1:58)
  for (genes in list(rownames(other), file, other, as.data.frame(other), renamed)) {
    fit <- quietly(run(x, y, sets, positive = "case", folds = 2, only_genes = genes))
    expect_identical(fit$summary$genes, 58L)
  }
  expect_refusal(run(x, y, sets, positive = "case", only_genes = character()), "empty")
  expect_refusal(predict(fit, x, model = "signature"), "max_genes")
})

test_that("a model remembers its zeros", {
  fit <- quietly(run(x, y, sets, positive = "case", zeros = "missing"))
  expect_identical(quietly(predict(fit, replace(x[, 1:2], 1, 0)))$imputed_weight > 0, c(TRUE, FALSE))
})
