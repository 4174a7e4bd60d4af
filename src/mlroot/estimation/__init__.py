"""Estimators and statistics. Nothing here is random, and nothing touches a file.

Time runs down axis 0 of every array, and a block of series has one in each column.

ar1                 the exact AR(1) maximum-likelihood estimate, in closed form
statistics          the paper's unit root statistics, with or without lags
autoregression      from partial autocorrelations to coefficients and residuals
fit                 `fit_ar`
adf                 the augmented Dickey-Fuller regression
lags                the rules that choose its lags
gls                 detrending against a local alternative
long_run_variance   autoregressive and kernel estimates
kernels             the loops that Numba compiles
"""
