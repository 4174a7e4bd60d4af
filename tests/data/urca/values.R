# Writes values.csv: what R's urca gives for the Nelson-Plosser series, by default and with options.
# Run in this folder, with Debian's r-cran-urca 1.3-3:  Rscript values.R
library(urca)
data <- read.csv("../../../data/nelson_plosser.csv")
rows <- list()
keep <- function(series, test, trend, options, fit, lags) {
  at_levels <- if (test == "KPSS") fit@cval[c(4, 2, 1)] else rbind(fit@cval)[1, ]
  rows[[length(rows) + 1]] <<- data.frame(
    series, nobs = length(y), test, trend, options, stat = fit@teststat[1], lags,
    critical_1 = at_levels[1], critical_5 = at_levels[2], critical_10 = at_levels[3])
}
for (design in list(c("ur", 81), c("bnd", 25), c("ip", 101), c("cpi", 50))) {
  series <- design[1]
  y <- tail(log(na.omit(data[[series]])), as.integer(design[2]))
  for (trend in c("n", "c", "ct")) {
    type <- c(n = "none", c = "drift", ct = "trend")[[trend]]
    keep(series, "ADF", trend, "", ur.df(y, type), 1)
    fit <- ur.df(y, type, lags = 5, selectlags = "AIC")
    keep(series, "ADF", trend, ":lags=aic:max_lags=5", fit, sum(grepl("diff", rownames(coef(fit@testreg)))))
    if (trend == "n") next
    model <- c(c = "constant", ct = "trend")[[trend]]
    for (test in c("PP", "PP-alpha")) {
      fit <- ur.pp(y, c(PP = "Z-tau", `PP-alpha` = "Z-alpha")[[test]], model)
      keep(series, test, trend, "", fit, fit@lag)
    }
    for (test in c("DF-GLS", "PT")) {
      fit <- ur.ers(y, c(`DF-GLS` = "DF-GLS", PT = "P-test")[[test]], model)
      keep(series, test, trend, "", fit, fit@lag)
    }
    fit <- ur.kpss(y, c(c = "mu", ct = "tau")[[trend]])
    keep(series, "KPSS", trend, "", fit, fit@lag)
  }
  for (break_in in c("level", "slope", "both")) {
    fit <- ur.za(y, c(level = "intercept", slope = "trend", both = "both")[[break_in]])
    keep(series, "Zivot-Andrews", "ct", paste0(":break_in=", break_in), fit, fit@lag)
  }
}
write.csv(do.call(rbind, rows), "values.csv", row.names = FALSE, quote = FALSE)
