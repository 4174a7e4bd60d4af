# Two tests, an innovation law and a data file of your own, with no edit to the package.
#   snakemake experiments --cores 2 --configfile examples/own.yaml
# Without the target `experiments`, the paper is built too, with the file among its applications.
output: out/own

experiments:
  - name: own-code
    lengths: [100]
    rho: [0.7, 0.8, 0.9, 1]
    innovations:
      - {kind: "examples.own:laplace", parameters: {scale: 2}, label: Laplace}
      - {kind: gjr, alpha: 0.05, gamma: 0.2, beta: 0.8, df: 6, label: GJR}
    tests:
      - MLEp
      - {name: "examples.own:phillips_perron", label: Phillips-Perron}
      - {name: "examples.own:kpss", label: KPSS, null_hypothesis: stationarity}
    replications: 1000

applications:
  - {name: real-gnp, file: data/nelson_plosser.csv, column: gnp.r, log: true, trend: ct, lags: auto}
