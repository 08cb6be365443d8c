# Prints the mean held-out AUC of glmnet's lasso with at most so many genes, on a run's folds and from the genes of
# its sets: first at the lambda that five inner folds choose, and then at the smallest lambda.
#
#   Rscript glmnet.R expression.tsv.gz sets.gmt predictions.tsv MAX_GENES
args <- commandArgs(trailingOnly = TRUE)
limit <- as.integer(args[4])
x <- t(as.matrix(read.delim(args[1], row.names = 1, check.names = FALSE)))
sets <- lapply(strsplit(readLines(args[2], warn = FALSE), "\t"), function(line) intersect(line[-(1:2)], colnames(x)))
x <- x[, unique(unlist(sets[lengths(sets) >= 10 & lengths(sets) <= 500]))]
held <- read.delim(args[3], colClasses = c(sample = "character"), check.names = FALSE)
held$y <- held$label == held$label[1]

auc <- function(score, y) (mean(rank(score)[y]) - (sum(y) + 1) / 2) / sum(!y)

set.seed(1)
aucs <- sapply(split(held, held[c("repeat", "fold")]), function(test) {
  train <- held[held$`repeat` == test$`repeat`[1] & held$fold != test$fold[1], ]
  inner <- integer(nrow(train))
  inner[order(train$y, runif(nrow(train)))] <- rep_len(1:5, nrow(train))
  balanced <- ifelse(train$y, 1 / mean(train$y), 1 / mean(!train$y))
  cv <- suppressWarnings(
    glmnet::cv.glmnet(x[train$sample, ], train$y, family = "binomial", weights = balanced, foldid = inner, dfmax = limit)
  )
  allowed <- cv$nzero <= limit # the path ends one step beyond dfmax
  lambdas <- c(cv$lambda[allowed][which.min(cv$cvm[allowed])], min(cv$lambda[allowed]))
  apply(predict(cv, x[test$sample, ], s = lambdas), 2, auc, test$y)
})
cat(rowMeans(aucs), "\n")
