# Part of Tables I, III and IV of Becker, Enders and Lee (2006), at T = 100 and a small scale.
# The printed numbers are from the text layer of the article.
critical_values:
  - name: table1
    test: &tau
      name: "fourier:tau"
      label: known
      returns: statistic
      per: block
      tail: right
      null_hypothesis: stationarity
    lengths: 100
    vary: {panel: [a, b], trend: [c, ct], k: [1, 2, 3, 4, 5]}
    replications: 15000
    published: {file: table1.csv, replications: 50000}
experiments:
  - name: table3
    lengths: 100
    process: "fourier:series"
    null_at: {var_u: 0}
    vary: {trend: c, k: [0, 1, 2, 3], var_u: [0.0001, 0.001, 0.01, 0.1]}
    tests:
      - {<<: *tau, null_replications: 20000}
      - {<<: *tau, name: "fourier:best_fitting", label: khat, critical_value: 1}
      - {name: KPSS, bandwidth: 0, label: KPSS, null_replications: 20000}
    replications: 1000
    published: {file: table3.csv, replications: 20000}
  - name: table4
    lengths: 100
    process: "fourier:series"
    null_at: {var_u: 0}
    vary: {trend: [c, ct], k: [1, 2, 3], amp: [1, 0.5, 0.2], level: [0.01, 0.05, 0.1]}
    tests: {name: KPSS, bandwidth: 0, null_replications: 20000}
    replications: 1000
    published: {file: table4.csv, replications: 20000}
