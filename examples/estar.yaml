# Power against a pull that grows with the distance, with a statistic that the package lacks.
#   snakemake experiments --cores 2 --configfile examples/estar.yaml
output: out/estar

experiments:
  - name: estar
    lengths: 100
    process: estar
    vary:
      gamma: [-1, -0.1]
      theta: [0, 0.005, 0.01, 0.02, 0.05, 0.1] # theta = 0 is the null
    tests:
      - DF
      - MLEp
      - {name: "examples.own_statistics:cubic_t_ratio", returns: statistic, per: block, label: KSS}
    replications: 10000
