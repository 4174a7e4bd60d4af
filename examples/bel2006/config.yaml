title: "Becker, Enders and Lee (2006): a replication"
seed: 2006
data: [published/table1a.csv] # the critical values of the tests in Table III

critical_values:
  - &table1
    name: table1a
    test: &tau
      {name: "fourier:tau", label: τ, returns: statistic, per: block, tail: right,
       null_hypothesis: stationary}
    lengths: [100, 500, 1000]
    degree: 1
    vary: {trend: [c, ct], k: [1, 2, 3, 4, 5]}
    replications: 50000
    published: published/table1a.csv

  - <<: *table1
    name: table1b
    test: {<<: *tau, label: cumulative τ, cumulative: true}
    published: published/table1b.csv

  - name: table1c
    tests:
      - &f {<<: *tau, name: "fourier:largest_f", label: F}
      # Not in the paper. It is the evidence for the difference that is declared below.
      - {<<: *f, label: F with divisor T, divisor: T}
    lengths: [100, 500]
    vary: {trend: [c, ct]}
    replications: 50000
    published:
      file: published/table1c.csv
      differences:
        - where: {test: F}
          instead: {test: F with divisor T}
          reason: the printed values behave as if the variance were divided by T, and not T - q

experiments:
  - &table3
    name: table3
    process: "fourier:series"
    null_at: {var_u: 0}
    lengths: [100, 500]
    vary: {trend: [c, ct], k: [1, 2, 3], var_u: &variances [0.0001, 0.001, 0.01, 0.1, 1, 100, 10000]}
    tests:
      - {<<: *tau, name: "fourier:known", label: k known, critical_value: 1}
      - {<<: *tau, name: "fourier:estimated", label: k estimated, critical_value: 1}
    replications: 20000
    across: var_u
    published: {file: published/table3.csv, stop_on_failure: false} # see README.md

  - <<: *table3
    name: table3-kpss
    process: {kind: "fourier:series", parameters: {amp: 0}}
    vary: {trend: [c, ct], var_u: *variances}
    tests: &kpss {name: KPSS, label: KPSS, bandwidth: 0, null_replications: 50000}
    published: {file: published/table3_kpss.csv, stop_on_failure: false}

  - <<: *table3
    name: table4
    vary: {trend: [c, ct], k: [1, 2, 3], amp: [1, 0.5, 0.2], level: [0.01, 0.05, 0.1]}
    tests: *kpss
    across: [amp, level]
    published: published/table4.csv
