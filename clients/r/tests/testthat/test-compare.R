skip_without()

test_that("doses against a reference stay text", {
  table <- quietly(enrich(x, rep(c(10, 0, 2, 0), 10), sets, reference = 0))$comparisons
  expect_identical(unique(table$class), c("2", "10"))
  expect_identical(table$pathway[table$q <= 0.01], c("SET_0", "SET_0"))
})

test_that("cells are summed within each type, and a donor with both classes gives a pair", {
  skip_without("SingleCellExperiment")
  cells <- make_cells()
  result <- quietly(enrich(cells, "disease", sets, positive = "lupus", by = "donor", split_by = "cell_type"))
  expect_identical(result$record$settings$group_column, "donor")
  alone <- quietly(enrich(cells, "disease", sets, positive = "lupus", by = "donor", subset = cell_type == "B cell"))
  expect_equal(result[["comparisons/1_B_cell/gene_stats"]], alone$gene_stats)
  cells$treated <- rep(c("yes", "no"), 240)
  result <- quietly(enrich(cells, "treated", sets, positive = "yes", by = "donor", split_by = "cell_type"))
  expect_equal(result$summary$comparisons$samples, c(24, 24))
})

test_that("results combine as their folders do", {
  folders <- c(withr::local_tempdir(), withr::local_tempdir())
  first <- quietly(enrich(x[, 1:20], y[1:20], sets, positive = "case", out = folders[1]))
  second <- quietly(enrich(x[, 21:40], y[21:40], sets, positive = "case", out = folders[2]))
  got <- quietly(compare(list(a = first, b = second)))
  expect_identical(got$combined, quietly(compare(folders))$combined)
  expect_identical(c(got$summary$studies, got$summary$findings[1]), c("a", "b", "SET_0"))
  expect_match(capture_warnings(compare(list(first, folders[1]))), "share samples", all = FALSE)
  expect_refusal(compare(list(first)), "two or more")
})
