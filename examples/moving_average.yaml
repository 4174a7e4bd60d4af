# The README's experiment. Its power.png is docs/moving_average.png.
#   snakemake experiments --cores 2 --configfile examples/moving_average.yaml
output: out/moving-average
experiments:
  - name: size
    lengths: 100
    rho: 1
    vary: {ma: {from: -0.8, to: 0.8, step: 0.2}}
    tests: [PP, {name: ADF, lags: bic}, {name: MZt, lags: maic}]
