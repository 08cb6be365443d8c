# Times one path of adelie or glmnet. problem.flatten in peer.go gives the layout.
peer <- commandArgs(trailingOnly = TRUE)[1]
outcome <- commandArgs(trailingOnly = TRUE)[2]
suppressMessages(library(peer, character.only = TRUE))

input <- file("problem.bin", "rb")
take <- function(n) readBin(input, "double", n, endian = "little")
counts <- take(4)
tolerance <- take(1)
x <- matrix(take(counts[1] * counts[2]), counts[1])
y <- take(counts[1])
mu <- take(counts[4])
weights <- take(counts[3])
sizes <- take(counts[3])
members <- as.integer(take(sum(sizes)))
y <- matrix(c(y, take(file.size("problem.bin") / 8)), counts[1])
close(input)

family <- function() switch(outcome,
  binary = glm.binomial(y[, 1]),
  multiclass = glm.multinomial(y, weights = drop(y %*% (1 / colSums(y))) / ncol(y)),
  continuous = glm.gaussian(y[, 1]),
  survival = glm.cox(y[, 2], y[, 1], tie_method = "breslow")
)
# adelie divides the multinomial loss by the number of classes.
if (outcome == "multiclass") mu <- mu / ncol(y)

solve <- switch(peer,
  # adelie needs a copy of each column for each of its sets.
  adelie = function(mu) grpnet(x[, members], family(), groups = cumsum(sizes) - sizes + 1,
    penalty = weights, lambda = mu, standardize = FALSE, intercept = outcome != "survival",
    tol = tolerance, early_exit = FALSE)$state,
  glmnet = function(mu) glmnet(x, y[, 1], family = "binomial", lambda = mu, standardize = FALSE, thresh = tolerance)
)
invisible(solve(mu[1:2])) # loads what the package loads on first use
seconds <- sum(system.time(fit <- solve(mu))[c("user.self", "sys.self")])

part <- function(name) fit[[paste0(name, if (outcome == "multiclass") "_multi")]]
path <- switch(peer,
  adelie = rbind(matrix(unlist(part("intercepts")), ncol = length(mu)), t(as.matrix(part("betas")))),
  glmnet = rbind(fit$a0, as.matrix(fit$beta))
)
writeBin(c(seconds, path), "answer.bin", endian = "little")
