# The MLE tests against DF-GLS, the weighted symmetric test and the envelope, from both starts.
#   snakemake experiments --cores 2 --configfile examples/rivals.yaml
# Read the size-adjusted tables and adjusted.pdf: there all tests have the same size.
output: out/rivals

experiments:
  - name: stationary-start
    start: stationary # the series has been running for a long time
    lengths: [30, 100]
    local_to_unity: [-25, -20, -15, -10, -5, 0] # rho = 1 + c/n
    tests: [DF, MLEn, MLEp, DF-GLS, WS, envelope]
    replications: 100000

  - name: zero-start
    start: zero # the series starts at its mean
    lengths: [30, 100]
    local_to_unity: [-25, -20, -15, -10, -5, 0]
    tests: [DF, MLEn, MLEp, DF-GLS, WS, envelope]
    replications: 100000

  - name: far-start
    start: 7 # at rho = 0.9, three standard deviations from the mean
    lengths: [100]
    local_to_unity: [-25, -20, -15, -10, -5, 0]
    tests: [DF, MLEn, MLEp, DF-GLS, WS]
    replications: 100000
