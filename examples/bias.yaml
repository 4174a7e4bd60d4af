# How far below the root do its estimates lie? The exact MLE beside least squares:
#   snakemake experiments --cores 2 --configfile examples/bias.yaml
output: out/bias
experiments:
  - name: bias
    lengths: [25, 100]
    rho: [0.5, 0.7, 0.8, 0.9, 0.95, 1]
    tests:
      - {name: MLEp, label: exact MLE}
      - {name: DF, label: least squares}
    estimates: rho
