# Times one fit in R. Arguments: the case and its data file. Prints lines of name and value.
arguments <- commandArgs(trailingOnly = TRUE)
data <- read.csv(arguments[2], stringsAsFactors = TRUE)

# The best mean time of a few batches, each lasting a fifth of a second or more.
best_time <- function(work, batches) {
  best <- Inf
  for (batch in seq_len(batches)) {
    start <- Sys.time()
    runs <- 0
    repeat {
      fit <- work()
      runs <- runs + 1
      spent <- as.numeric(Sys.time() - start, units = "secs")
      if (spent > 0.2) break
    }
    best <- min(best, spent / runs)
  }
  cat("seconds", format(best, digits = 6), "\n")
  fit
}

if (arguments[1] == "gamma") {
  totals <- as.matrix(data[, -1])
  steps <- cbind(totals[, 1], totals[, -1] - totals[, -ncol(totals)])
  cells <- data.frame(origin = factor(row(steps)), lag = factor(col(steps)), paid = as.vector(steps))
  past <- cells[!is.na(cells$paid), ]
  fit <- best_time(function() glm(paid ~ origin + lag, Gamma("log"), past), 3)
  answers <- c(reserve = sum(predict(fit, cells[is.na(cells$paid), ], type = "response")))
} else {
  data <- transform(data[data$duration > 0, ], rate = cost / duration)
  model <- rate ~ age_band + mc_class + vehicle_band + zone
  if (arguments[1] == "tweedie") {
    fit <- best_time(function() glm(model, statmod::tweedie(1.5, 0), data, duration), 3)
    answers <- c(deviance = deviance(fit))
  } else {
    suppressMessages(library(mgcv))
    # With exposure as a weight, gam estimates another power than the likelihood's, so it is an offset.
    model <- update(model, cost ~ . + offset(log(duration)))
    fit <- best_time(function() gam(model, tw(), data, method = "ML"), 1)
    answers <- c(power = fit$family$getTheta(TRUE))
  }
}
cat(paste(names(answers), format(answers, digits = 15)), sep = "\n")
