skip_without()

test_that("a result needs no files, and leaves none", {
  before <- list.files(tempdir())
  fit <- quietly(run(x, y, sets, positive = "case"))
  expect_identical(list.files(tempdir()), before)
  expect_identical(fit$pathways$pathway[fit$pathways$supported], "SET_0")
  expect_identical(fit$summary$supported_pathways, "SET_0")
  expect_identical(fit$predictions$label, y)
  expect_output(print(fit), "SET_0.*Tables: ")
  expect_match(readLines(open_report(fit, withr::local_tempfile(), browse = FALSE)), "<svg", all = FALSE)

  model <- jsonlite::fromJSON(fit$models$model)
  scores <- model$intercept + with(model$genes, colSums(weight * (x[id, ] - mean) / sd))
  calls <- predict(fit, x[120:1, ], y)
  expect_equal(calls$score, unname(scores))
  expect_equal(attr(calls, "summary")$auc, 1)
  expect_identical(pathwayfit::predict(fit, x[, 1, drop = FALSE], model = "blend")$predicted, "case")
})

test_that("run and enrich give findings, genes and activity", {
  x[sets$SET_1, y == "case"] <- x[sets$SET_1, y == "case"] - 1.5
  sets$SET_9 <- NULL
  kinds <- c("character", "character", "double", "double", "integer", "character", "character")
  for (modelled in c(TRUE, FALSE)) {
    out <- withr::local_tempdir()
    fit <- quietly((if (modelled) run else enrich)(x, y, sets, positive = "case", out = out))
    expect_setequal(paste(fit$findings$pathway, fit$findings$direction), c("SET_0 up", "SET_1 down"))
    expect_identical(fit$summary$findings, fit$findings$pathway)
    expect_identical(unname(sapply(fit$findings, typeof)), c(kinds, if (modelled) "double"))
    effects <- rowMeans(x[, y == "case"]) - rowMeans(x[, y == "control"])
    expect_equal(with(fit$gene_stats, stats::setNames(effect, gene))[rownames(x)], effects, tolerance = 1e-6)
    expect_named(fit$activity, c("pathway", colnames(x)))
    expect_identical(fit$activity$pathway, names(sets))
    expect_gt(stats::cor(unlist(fit$activity[1, -1]), colMeans(x[sets$SET_0, ])), 0.99)
    for (result in list(fit, read_result(out))) {
      lead <- sub("AUC.*", "", capture_output(print(result)))
      for (set in c("SET_0", "SET_1")) expect_match(lead, set)
    }
  }
})

test_that("no findings keep their types", {
  some <- quietly(enrich(x, y, sets))
  none <- quietly(enrich(x, rep(c("a", "b"), each = 20), sets))
  expect_identical(none$findings, some$findings[0, ])
  expect_identical(none$summary$findings, character())
  expect_identical(unique(none$enrichment$finding), "")
})

test_that("names that are numbers stay text", {
  rownames(x) <- sprintf("%03d", 1:120)
  sets <- c(split(rownames(x), rep(sprintf("%02d", 1:10), each = 12)), list("11" = rownames(x)[1:11]))
  fit <- quietly(enrich(x, y, sets))
  expect_identical(sort(c(fit$findings$pathway, fit$findings$relatives)), c("01", "11"))
  expect_identical(sort(fit$gene_stats$gene), rownames(x))
  expect_identical(sort(fit$activity$pathway), names(sets))
  expect_identical(unique(fit$enrichment$finding), c(fit$findings$pathway, ""))
})

test_that("a small study has findings and no model", {
  x[sets$SET_0, y == "case"] <- x[sets$SET_0, y == "case"] + 6
  messages <- capture_warnings(fit <- run(x[, 1:4], y[1:4], sets, positive = "case"))
  expect_match(messages, "prediction is left out", all = FALSE)
  expect_identical(fit$findings$pathway, "SET_0")
  expect_identical(c(nrow(fit$gene_stats), dim(fit$activity)), c(120L, 10L, 5L))
  expect_null(c(fit$pathways, fit$predictions, fit$genes, fit$models$model))
  expect_output(print(fit), "SET_0.*Tables: findings")
  expect_refusal(predict(fit, x), "no model to predict with; .*too few samples")
})

test_that("an object's own factors get a warning, and TMM takes their place", {
  skip_without("edgeR", "DESeq2")
  counts <- round(200 * exp(x / 4))
  counts["G120", y == "case"] <- 20000
  storage.mode(counts) <- "integer"
  said <- function(code) grep("not used", capture_warnings(code), value = TRUE)
  plain <- edgeR::DGEList(counts)
  normalised <- edgeR::calcNormFactors(plain)
  expect_length(said(want <- enrich(plain, y, sets)), 0)
  expect_match(said(got <- enrich(normalised, y, sets)), "norm.factors of x .*computes TMM factors itself, from")
  expect_identical(got$enrichment, want$enrichment)
  expect_equal(got$record$reading$norm_factors, normalised$samples$norm.factors, tolerance = 1e-6)
  expect_match(said(enrich(normalised, y, sets, transform = "logcpm")), "the transform is logcpm")
  expect_match(said(predict(quietly(run(counts, y, sets)), normalised)), "norm.factors of x .*itself, from")
  plain$offset <- 0 * counts
  expect_match(said(enrich(plain, y, sets)), "offsets of x")

  dds <- DESeq2::DESeqDataSetFromMatrix(counts, data.frame(age = 1:40 %% 7), ~1)
  expect_length(said(enrich(dds, y, sets)), 0)
  dds <- DESeq2::estimateSizeFactors(dds)
  expect_match(said(enrich(dds, y, sets)), "size factors of x .*computes TMM factors itself, from")
  SummarizedExperiment::assay(dds, "logged") <- log2(counts)
  expect_length(said(enrich(dds, y, sets, assay = "logged")), 0)
  DESeq2::normalizationFactors(dds) <- 0 * counts + 1
  expect_match(said(enrich(dds, y, sets, assay = "counts")), "normalization factors of x")
})

test_that("values pass at full precision", {
  withr::local_dir(withr::local_tempdir())
  values <- rbind(A = c(0.1 + 0.2, 1 / 3, 1e-300, -666, NA, 2^53 - 1, 1.234, stats::rnorm(200)), B = 0)
  write_matrix(new_study(values), "x")
  expect_equal(command("convert", "-e", "x", "-o", "y.tsv")$status, 0)
  cells <- utils::tail(strsplit(readLines("y.tsv")[2], "\t")[[1]], ncol(values))
  # R's own parser can miss the nearest number.
  expect_identical(jsonlite::fromJSON(paste0("[", toString(sub("NA", "null", cells)), "]")), values[1, ])
})

test_that("ids come back as they went in, whatever the locale", {
  withr::local_locale(c(LC_CTYPE = "C"))
  odd <- c("Length", "#1", "001", "1", "NA", "=1+1", "'=2", "-a", "@b", "-1", 'a "b"', '"c"', "\u00e9; x", " d", "T")
  odd <- c(odd, "gene", "name", "label")
  colnames(x)[seq_along(odd)] <- odd
  rownames(x)[1:4] <- c("007", "=G", "#G", "100000")
  sets <- stats::setNames(split(rownames(x), rep(0:9, each = 12)), c("=A1", sprintf("%03d", 1:9)))
  fit <- quietly(run(x, ifelse(y == "case", "+v\u00e9", "01"), sets, positive = "+v\u00e9"))
  expect_identical(fit$predictions$sample, colnames(x))
  expect_identical(predict(fit, x)$sample, colnames(x))
  expect_setequal(fit$predictions$label, c("+v\u00e9", "01"))
  expect_setequal(fit$enrichment$pathway, names(sets))
  expect_true("=A1" %in% names(fit$pathway_scores) && all(rownames(x)[1:4] %in% fit$genes$gene))
  expect_identical(fit$findings$pathway, "=A1")
  expect_setequal(fit$gene_stats$gene, rownames(x))
  expect_named(fit$activity, c("pathway", colnames(x)))
  expect_true(all(sapply(fit$activity[-1], is.double)))
  colnames(x)[5] <- "1 "
  expect_refusal(run(x, y, sets), "\"1 \" is repeated")
})

test_that("every form of input gives the same", {
  skip_without("Biobase", "SummarizedExperiment")
  same <- function(...) expect_identical(quietly(enrich(..., positive = "case"))$enrichment, want)
  want <- quietly(enrich(x, y, sets, positive = "case"))$enrichment
  file <- withr::local_tempfile(pattern = "a, $(b)", fileext = ".gmt")
  write_gmt(sets, file)
  sheet <- data.frame(group = factor(y), row.names = colnames(x))
  ensembl <- `rownames<-`(x, sprintf("ENSG%011d", 1:120))
  genes <- data.frame(length = 1:120, gene_name = rownames(x), row.names = rownames(ensembl))
  msigdb <- data.frame(gs_name = rep(names(sets), each = 12), gene_symbol = rownames(x), ensembl_gene = rownames(genes))

  same(x, rev(stats::setNames(y, colnames(x))), msigdb)
  same(data.frame(gene = rownames(x), x, row.names = NULL), y, file)
  same(data.frame(t(x), sheet), "group", sets, samples_in = "rows")
  same(x, "group", sets, samples = data.frame(id = colnames(x), sheet, row.names = NULL)[40:1, ])
  same(cbind(x, x), c(y, y), sets, subset = 1:80 <= 40)
  same(ensembl, y, sets, id_map = genes)
  same(Matrix::Matrix(x, sparse = TRUE), y, sets)
  same(Biobase::ExpressionSet(x, Biobase::AnnotatedDataFrame(sheet)), "group", sets)
  experiment <- SummarizedExperiment::SummarizedExperiment(list(a = -ensembl, b = ensembl), genes, colData = sheet)
  same(experiment, experiment$group, sets, assay = "b")
  expect_equal(quietly(enrich(ensembl, y, msigdb, positive = "case"))$enrichment$p, want$p)
})

test_that("options reach the program", {
  out <- withr::local_tempdir()
  samples <- data.frame(age = 1:40 %% 7, site = rep(c("a", "b"), each = 20))
  fit <- quietly(run(
    x, y == "case", sets, samples = samples, positive = TRUE, covariates = c("age", "site"), mu = c(0.1, 1 / 30),
    inner_folds = 3, exclude = c("S1", "S2"), seed = 1e6, out = out, force = TRUE
  ))
  expect_identical(with(fit$record$settings, c(mu, inner_folds, seed)), c(0.1, 1 / 30, 3, 1e6))
  expect_equal(fit$summary$samples, 38)
  expect_identical(predict(read_result(out), x, samples = samples), predict(fit, x, samples = samples))
})

test_that("other outcomes work", {
  skip_without("survival")
  level <- colMeans(x[1:12, ])
  samples <- data.frame(months = exp(-level), dead = 1:40 %% 5 > 0)
  fit <- quietly(run(x, survival::Surv(samples$months, samples$dead), sets))
  expect_gt(fit$summary$c_index, 0.8)
  expect_equal(nrow(predict(fit, x, times = c(0.5, 1))), 40)
  expect_identical(quietly(enrich(x, c("months", "dead"), sets, samples = samples))$enrichment$p, fit$enrichment$p)
  expect_refusal(run(x, survival::Surv(1:40, 2:41, samples$dead), sets), "right-censored")
  fit <- quietly(run(x, level, sets, outcome = "continuous"))
  expect_gt(stats::cor(predict(fit, x)$predicted, level), 0.9)
  thirds <- sprintf("%02d", rank(level) %/% 14)
  expect_identical(quietly(run(x, thirds, sets, outcome = "multiclass"))$predictions$label, thirds)
})

test_that("errors are R's own", {
  expect_refusal(run(x, y, sets, positive = "tumour"), "^labels: no sample has the class \"tumour\"; give `positive`")
  expect_refusal(run(x, y, sets, inner_fold = 3), "nearest is `inner_folds`")
  expect_refusal(run(t(x), y, sets), "40 values, but x has 120 samples")
  expect_refusal(run(x, "group", sets), "no column \"group\"")
  expect_refusal(run(x, y, sets, "case"), "need names")
  expect_refusal(run(x, y, unname(sets)), "a name of its own")
  expect_refusal(run(unname(x), y, sets), "no ids")
  expect_refusal(run(transform(as.data.frame(x), S3 = c("n/a", S3[-1])), y, sets), "\"S3\" holds numbers as text")
  withr::local_options(pathwayfit.binary = "absent")
  expect_error(run(x, y, sets), "go install", class = "pathwayfit_error")
})

test_that("warnings and cautions are R's own", {
  x[, 3] <- x[, 1]
  messages <- capture_warnings(fit <- run(x, y, sets, max_iterations = 1, folds = 2))
  expect_true("replicates" %in% fit$summary$cautions$kind && !anyDuplicated(messages))
  for (words in c("taken as the positive class", "not every fit was certified", "S3")) {
    expect_match(messages, words, all = FALSE)
  }
})

test_that("an interrupt stops the program", {
  skip_on_os("windows")
  withr::local_dir(withr::local_tempdir())
  saveRDS(list(x, y, sets, permutations = 9999, threads = 1, out = "out"), "study")
  script <- "tryCatch(do.call(pathwayfit::run, readRDS('study')), interrupt = function(e) cat('left', dir(tempdir())))"
  r <- processx::process$new(file.path(R.home("bin"), "Rscript"), c("-e", script), stdout = "|")
  while (r$is_alive() && !file.exists("out/.pathway-journal")) Sys.sleep(0.02)
  r$interrupt()
  expect_identical(trimws(r$read_all_output()), "left")
  # A run that went on would hold the folder, even against force.
  expect_s3_class(quietly(enrich(x, y, sets, out = "out", force = TRUE)), "pathwayfit")
})
