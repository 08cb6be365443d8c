skip_without()
tested <- function(...) quietly(enrich(..., draws = 200))$enrichment
# The permutations depend on the samples' ids, so the reference has the same ones.
same <- function(x, labels, ...) expect_identical(tested(x, labels, sets, ...), tested(x, y, sets))
sheet <- data.frame(sample = colnames(x), group = y)[40:1, ]

test_that("ids are matched by the program's rules", {
  for (ids in list(sprintf("A-%02d", 40:1), 540:501)) {
    colnames(x) <- make.names(rev(ids))
    same(x, "group", samples = data.frame(code = ids, group = rev(y)))
    same(x, "group", samples = data.frame(group = rev(y), row.names = ids))
    same(x, data.frame(code = ids, group = rev(y)))
    same(x, stats::setNames(rev(y), ids))
  }
})

test_that("names that may be row numbers are used, with a warning", {
  study <- new_study(matrix(0, 1, 3, dimnames = list("G", c(3, 1, 2))))
  expect_warning(at <- places(study, c("1" = "a", "2" = "b", "3" = "c"), "labels"), "look like row numbers")
  expect_equal(c(at), c(3, 1, 2))
  expect_warning(places(study, c("71" = "a", "72" = "b", "73" = "c"), "labels"), "taken in their order")
})

test_that("a long sheet is matched in parts", {
  study <- new_study(matrix(0, 1, 600, dimnames = list("G", paste0("c.", 1:600))))
  expect_equal(c(places(study, data.frame(cell = paste0("c-", 1200:1)), "samples")), 1200:601)
  expect_refusal(places(study, data.frame(cell = paste0("c-", c(1:600, 1)), n = 0:600), "samples"), "again")
})

test_that("one mistyped id costs one sample", {
  sheet$sample[1] <- "S4O"
  messages <- capture_warnings(fit <- enrich(x, "group", sets, samples = sheet, positive = "case", draws = 200))
  expect_match(messages, "no match for 1 of x's samples: \"S40\"", all = FALSE)
  expect_identical(fit$enrichment, tested(x[, -40], y[-40], sets, positive = "case"))
})

test_that("only what has no ids goes by position", {
  other <- paste0("donor", 1:40)
  expect_refusal(enrich(x, "group", sets, samples = transform(sheet, sample = other)), "\"sample\" of samples are not")
  expect_refusal(enrich(x, stats::setNames(y, other), sets), "names of labels are not")
  expect_refusal(enrich(x, "group", sets, samples = rbind(sheet, c("S1", "control"))), "listed again")
  same(x, c(a = "case", b = "control")[rep(c("a", "b"), 20)])
  same(x, "group", samples = data.frame(group = rep(y, each = 2))[2 * 1:40, , drop = FALSE])
  same(`colnames<-`(x, 1:40), "group", samples = data.frame(age = 70:31, group = y))
})

test_that("survival keeps its ids, its event and its two times", {
  skip_without("survival")
  samples <- data.frame(days = exp(-colMeans(x[1:12, ])), censor = as.numeric(1:40 %% 5 > 0))
  outcome <- survival::Surv(samples$days, samples$censor)
  p <- tested(x, outcome, sets)$p
  expect_identical(tested(x, outcome, sets, samples = samples)$p, p)
  names(outcome) <- colnames(x)
  expect_identical(tested(x, outcome[40:1], sets)$p, p)
  samples <- with(samples, data.frame(a = ifelse(censor, days, NA), b = ifelse(censor, NA, days), dead = censor))
  for (labels in list(c("a,b", "dead"), c("a", "b", "dead"))) {
    expect_identical(tested(x, labels, sets, samples = samples)$p, p)
  }
})

test_that("a factor of numbers is categorical", {
  adjusted <- function(batch, name) tested(x, y, sets, samples = data.frame(batch), covariates = name)
  expect_identical(adjusted(factor(1:40 %% 3), "batch"), adjusted(1:40 %% 3, "batch:categorical"))
})

test_that("a column of numbers can hold the ids", {
  numbered <- lapply(sets, function(set) 1000 + match(set, rownames(x)))
  table <- data.frame(EntrezID = c(7L, 1001:1120), rbind(0, x), row.names = NULL)[-1, ]
  expect_identical(tested(table, y, numbered)$p, tested(x, y, sets)$p)
  expect_match(capture_warnings(from_data_frame(table[-1], FALSE, NULL)), "look like row numbers")
  table <- data.frame(sample_id = 501:540, t(x), row.names = NULL)
  got <- tested(table, stats::setNames(rev(y), 540:501), sets, samples_in = "rows")
  expect_identical(got, tested(`colnames<-`(x, 501:540), y, sets))
})

test_that("integer64 and an EList are read by value", {
  skip_without("bit64", "limma")
  big <- bit64::as.integer64(c("5000000000", NA))
  study <- from_data_frame(data.frame(gene = c("A", "B"), S1 = big, S2 = 1:2), FALSE, NULL)
  expect_identical(unname(study$values), cbind(c(5e9, NA), 1:2))
  loadNamespace("limma")
  voomed <- methods::new("EList", list(E = x, targets = data.frame(group = y)))
  expect_identical(tested(voomed, "group", sets), tested(x, y, sets))
})

test_that("a GeneSetCollection gives its sets", {
  here <- environment()
  set <- methods::setClass("GeneSet", list(geneIds = "character", setName = "character"), where = here)
  collection <- methods::setClass("GeneSetCollection", contains = "list", where = here)
  given <- collection(unname(Map(function(genes, name) set(geneIds = genes, setName = name), sets, names(sets))))
  expect_identical(tested(x, y, given), tested(x, y, sets))
})
