# Times fgsea and PADOG, if they are installed, from the matrix in memory to their p-values.
# Arguments: the matrix, the sample sheet, the GMT file and PADOG's number of permutations.
args <- commandArgs(trailingOnly = TRUE)
x <- as.matrix(read.delim(args[1], row.names = 1, check.names = FALSE))
sheet <- read.delim(args[2])
x <- x[, sheet$sample]
positive <- sheet$class == sheet$class[1]
fields <- strsplit(readLines(args[3]), "\t")
sets <- setNames(lapply(fields, function(f) intersect(f[-(1:2)], rownames(x))), sapply(fields, `[`, 1))
sets <- sets[lengths(sets) >= 10 & lengths(sets) <= 500]

timed <- function(package, work) {
  if (requireNamespace(package, quietly = TRUE) && requireNamespace("limma", quietly = TRUE)) {
    seconds <- system.time(work)[["elapsed"]]
    cat("seconds", package, seconds, "\n")
  }
}
timed("fgsea", {
  fit <- limma::eBayes(limma::lmFit(x, cbind(1, positive)))
  fgsea::fgsea(sets, fit$t[, 2], nproc = 1)
})
timed("PADOG", {
  PADOG::padog(x, ifelse(positive, "d", "c"), gslist = sets, NI = as.numeric(args[4]), verbose = FALSE)
})
