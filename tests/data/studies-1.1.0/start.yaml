# How the start of a series decides which test is best.
#   snakemake experiments --cores 2 --configfile examples/start.yaml
# Read the size-adjusted tables and adjusted.pdf: there all tests have the same size.
output: out/start

experiments:
  - name: rivals
    lengths: [30, 100]
    local_to_unity: {from: -25, to: 0, step: 5} # rho = 1 + c/n
    vary: {start: [stationary, zero]} # long under way, or at its mean
    tests: [DF, MLEn, MLEp, DF-GLS, WS, envelope]
    replications: 100000

  - name: overtaking # from how far out does Dickey-Fuller overtake the MLE test?
    lengths: [50, 100]
    local_to_unity: [-20, -10, -5]
    vary: {start: {from: 0, to: 8, step: 0.5}}
    tests: [DF, MLEp, DF-GLS]
