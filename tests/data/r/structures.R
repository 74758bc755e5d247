# Writes structures.csv: R's fits of structures with calendar terms to the log-normal paper's triangle.
# Run it in this folder. It needs statmod and MASS.
library(statmod)
wide <- read.csv("../../../examples/data/lognormal_incremental.csv")[, -1]
all <- data.frame(i = rep(0:8, each = 9), j = rep(0:8, 9), y = as.vector(t(wide)))
past <- subset(transform(all, k = i + j), !is.na(y))
future <- subset(transform(all, k = i + j), is.na(y))
level <- transform(future, k = 8)
control <- glm.control(1e-13, 200)

rows <- function(name, formula, family, ahead, growth = 1) {
  fit <- glm(formula, family, past)
  kept <- !is.na(coef(fit))
  x <- model.matrix(delete.response(terms(fit)), ahead, xlev = fit$xlevels, contrasts.arg = fit$contrasts)[, kept]
  past$x <- model.matrix(fit)[, kept] # Without aliased terms, the tolerance can be tighter.
  fit <- glm(y ~ x - 1, family, past, start = coef(fit)[kept], control = control)
  mean <- exp(drop(x %*% coef(fit))) * growth
  gradient <- colSums(x * mean)
  dispersion <- summary(fit)$dispersion
  figures <- c(
    estimate = unname(coef(fit)), se = unname(sqrt(diag(vcov(fit)))), deviance = deviance(fit),
    reserve = sum(mean), process_se = sqrt(dispersion * sum(family$variance(mean))),
    parameter_se = sqrt(drop(gradient %*% vcov(fit) %*% gradient)),
    residual = unname(rstandard(fit, type = "pearson"))[2]
  )
  data.frame(model = name, figure = names(figures), value = signif(figures, 10))
}

small <- glm(y ~ j + log(j + 1), Gamma("log"), past, control = control)
large <- glm(y ~ j + log(j + 1) + pmin(k, 6) + pmax(k - 6, 0), Gamma("log"), past, control = control)
shape <- MASS::gamma.shape(large, 100, 1e-12)$alpha
logs <- lm(log(y) ~ factor(j) + k, past)
tests <- c(
  chi_squared_p = anova(small, large, test = "Chisq")[2, "Pr(>Chi)"], f_p = anova(small, large, test = "F")[2, "Pr(>F)"],
  gamma_log_likelihood = sum(dgamma(past$y, shape, shape / fitted(large), log = TRUE)),
  poisson_aic = AIC(glm(y ~ factor(j) + k, poisson, past)), log_normal_bic = BIC(logs) + 2 * sum(log(past$y)),
  log_normal_slope = unname(coef(logs)["k"])
)

write.csv(rbind(
  rows("calendar_trend", y ~ factor(j) + k, quasipoisson(), future),
  rows("broken_calendar", y ~ j + log(j + 1) + pmin(k, 6) + pmax(k - 6, 0), Gamma("log"), level),
  rows("calendar_factor", y ~ factor(j) + factor(k), tweedie(1.5, 0), level, 1.03^(future$k - 8)),
  rows("aliased", y ~ factor(i) + factor(j) + pmin(k, 5) + pmax(k - 5, 0), Gamma("log"), future),
  data.frame(model = "tests", figure = names(tests), value = signif(tests, 10))
), "structures.csv", row.names = FALSE, quote = FALSE)
