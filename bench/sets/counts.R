# What a biologist runs on a table of counts: edgeR, limma and fgsea.
# Arguments: the counts, the sample sheet, the GMT file and a folder for the tables.
args <- commandArgs(trailingOnly = TRUE)
counts <- read.delim(args[1], row.names = 1, check.names = FALSE)
sheet <- read.delim(args[2])
y <- edgeR::DGEList(counts[, sheet$sample])
y <- edgeR::calcNormFactors(y[edgeR::filterByExpr(y, group = sheet$class), , keep.lib.sizes = FALSE])
fit <- limma::eBayes(limma::lmFit(edgeR::cpm(y, log = TRUE), model.matrix(~class, sheet)), trend = TRUE)
write.csv(limma::topTable(fit, coef = 2, number = Inf), file.path(args[4], "genes.csv"))
sets <- fgsea::fgsea(fgsea::gmtPathways(args[3]), fit$t[, 2], minSize = 10, maxSize = 500, nproc = 2)
data.table::fwrite(sets, file.path(args[4], "sets.csv"))
