"""The loops that Numba compiles. Import them only where they are used, since Numba is slow to load.

Inside a kernel a block has a series in each row, so that each is contiguous in memory.

compiled       the `kernel` decorator and its cache
vectors        sums of products and lag filters
levinson       between autoregressive coefficients and partial autocorrelations
likelihood     the exact AR(p) likelihood and its derivatives
coordinates    its maximum over one partial autocorrelation, in closed form
quasi_newton   steps towards its maximum over all the coefficients
arp            the estimate, from those two
augmented      the augmented Dickey-Fuller regression at every number of lags
prewhitening   the statistics of the robust test
lm_search      the LM statistic of Lee and Strazicich, at every one or two dates
short_run      the models of the robust test's bootstrap
windows        the Dickey-Fuller ratio of every window, for the tests of explosive episodes
"""
