skip_without("SingleCellExperiment")
cells <- make_cells()

test_that("sums equal those of rowsum", {
  b_cells <- cells[, cells$cell_type == "B cell"]
  counts <- SingleCellExperiment::counts(b_cells)
  sums <- t(rowsum(t(as.matrix(counts)), b_cells$donor, reorder = FALSE))
  donors <- unique(as.data.frame(SummarizedExperiment::colData(b_cells)))
  want <- quietly(enrich(sums, "disease", sets, covariates = "age", samples = donors))
  for (form in list(identity, as.matrix, DelayedArray::DelayedArray)) {
    SingleCellExperiment::counts(cells) <- form(SingleCellExperiment::counts(make_cells()))
    got <- quietly(enrich(cells, "disease", sets, covariates = "age", by = "donor", subset = cell_type == "B cell"))
    expect_identical(got$record$inputs$sha256[1], want$record$inputs$sha256[1])
    expect_identical(got$enrichment, want$enrichment)
  }
})

test_that("sums get TMM, unless told otherwise", {
  used <- function(...) quietly(enrich(cells, "disease", sets, by = "donor", ...))$record$reading$values$transform
  expect_identical(c(used(), used(transform = "logcpm")), c("tmm", "logcpm"))
})

test_that("several columns name a sample", {
  cells$donor[1] <- NA
  messages <- capture_warnings(result <- enrich(cells, "cell_type", sets, by = c("donor", "cell_type")))
  expect_match(messages, "1 cells have no value", all = FALSE)
  expect_equal(result$summary$samples, 24)
})

test_that("cells are not taken for samples", {
  expect_refusal(run(cells, "disease", sets), "Cells are not samples")
  expect_refusal(run(SingleCellExperiment::counts(cells), cells$disease, sets), "Cells are not samples")
  expect_refusal(run(cells, "disease", sets, by = "donor", assay = "logcounts"), "only raw counts .* \"counts\"")
  expect_refusal(run(cells, "disease", sets, by = "cell_type"), "\"disease\" varies within the sample")
  expect_refusal(run(cells, "disease", sets, by = "donor", covariates = "cell_type"), "\"cell_type\" varies")
  expect_refusal(run(cells, "disease", sets, by = "donor", subset = cell_type == "B"), "no sample is left")
  expect_equal(quietly(enrich(cells[, 1:30], "disease", sets, by = FALSE))$summary$samples, 30)
})

test_that("200,000 cells take less than their own size again", {
  count <- 200000L
  counts <- methods::new(
    "dgCMatrix", i = rep(20L * 0:99, count) + rep(seq_len(count) %% 19L, each = 100), p = 100L * 0:count,
    x = rep(1, 100 * count), Dim = c(2000L, count), Dimnames = list(paste0("G", 1:2000), NULL)
  )
  donor <- seq_len(count) %% 20
  before <- sum(gc(reset = TRUE)[, 2])
  result <- quietly(enrich(counts, donor %% 2, split(rownames(counts), 1:50), by = donor, draws = 100))
  expect_lt(sum(gc()[, 6]) - before, as.numeric(utils::object.size(counts)) / 2^20)
  expect_equal(result$summary$samples, 20)
})

test_that("cells are known in any layout", {
  counts <- SingleCellExperiment::counts(cells)
  for (layout in c("TsparseMatrix", "RsparseMatrix", "nMatrix")) {
    expect_refusal(enrich(methods::as(counts, layout), cells$disease, sets), "most values are zero")
  }
  dense <- as.matrix(counts)
  donors <- data.frame(donor = cells$donor)
  expect_refusal(enrich(dense, cells$disease, sets, samples = donors), "most values are zero")
  experiment <- SummarizedExperiment::SummarizedExperiment(list(dense + 1), colData = donors)
  expect_refusal(enrich(experiment, cells$disease, sets), "many for each donor")
  expect_null(sign_of_cells(new_study(dense + 1, data.frame(cell_type = cells$cell_type), kind = "experiment")))
  expect_refusal(enrich(0.9 * counts, cells$disease, sets, by = cells$donor), "must be rounded first")
})
