#import "layout.typ": *
#import "results.typ": *

= The estimator and its limit laws <theory>

#unbroken[
  The null hypothesis is a random walk. The alternative is the stationary process
  $ z_t - mu = rho (z_(t-1) - mu) + a_t, quad |rho| < 1, $ <model>
  with independent normal $a_t$. Least squares,
  on which DF rests, conditions on the first observation. The exact
  likelihood keeps it, with its stationary variance $sigma^2 slash (1 - rho^2)$.
]
#unbroken[
  #h(1.2em)Once the sample mean is subtracted, that likelihood depends on the data through three sums,
  $ a = sum_(t=1)^n z_t^2, quad b = sum_(t=2)^n z_t z_(t-1), quad c = sum_(t=2)^(n-1) z_t^2. $
  With $sigma^2$ concentrated out, SymPy @meurer2017 reduces the score for $rho$ to
  #if holds("algebra/likelihood", "algebra/cubic") [the authors' cubic,] else [a cubic,]
  $ g(rho) = #derived("cubic") = 0. $ <cubic>
  #given("algebra/unique-root", _ => [
    As $g$ is positive at $-1$ and negative at $1$, its middle root is the estimate $hat(rho)$, and
    no optimiser is needed.
  ])
]
#given("algebra/trigonometric-root", "algebra/radical-root", "algebra/short-radical-root", (..) => [
  The authors' trigonometric formula and both of their radical ones give the middle root of @cubic.
])
The two test statistics are the normalized one (MLEn) and the pivotal one (MLEp),
$ hat(delta)_mu = n (hat(rho) - 1), quad
  hat(tau)_mu = (hat(rho) - 1) / hat(sigma) (sum_(t=2)^n z_(t-1)^2)^(1 slash 2), quad
  hat(sigma)^2 = 1 / (n - 3) sum_(t=2)^n (z_t - hat(rho) z_(t-1))^2. $ <statistics>
Low values speak against a unit root.

For the limit laws, write $b slash c = 1 + V slash n$ and $a slash c = 1 + X slash n$. Putting $rho = 1 + k slash n$ into
@cubic leaves, at leading order, a quadratic in $k$ whose roots have opposite signs. The negative
one gives
$ n (hat(rho) - 1) = #derived("expansion") + O_p (1 slash n). $ <expansion>
#given("algebra/expansion", _ => [Equation @expansion agrees with the authors' expansion, in which $V$ is called $W$.])
#unbroken[
  #h(1.2em)Let $W_1$ be the end point of a standard Brownian motion on the unit interval, and $I_1$ and $I_2$
  the integrals of the path and of its square. By Donsker's theorem, $c slash (sigma^2 n^2)$, $X$ and
  $V$ tend jointly to $A$, $B$ and $C$.
  With an estimated mean (the authors' Theorem 1) these are
  $ A = #derived("A c"), quad B = #derived("B c"), quad C = #derived("C c"), $
  and with a known mean (their Theorem 2)
  $ A = #derived("A n"), quad B = #derived("B n"), quad C = #derived("C n"). $
]
#unbroken[
  In both cases the statistics tend in distribution to
  $ hat(delta) -> #derived("normalized c"), quad hat(tau) -> #derived("pivotal c"). $ <limits>
]
#let theorems = ("1-normalized", "1-pivotal", "2-normalized", "2-pivotal")
#given(..theorems.map(name => "algebra/theorem-" + name), (..) => [With either mean, the laws in @limits are those that the authors print.])
#given(..("1", "2", "3").map(k => "algebra/identity-" + k), (..) => [
  The three identities of the authors' appendix hold for every $n$.
])

We simulate the laws from #num(design.limit_laws.paths) paths of #num(design.limit_laws.steps) steps.
#measured(..theorems.map(name => "limit/theorem-" + name), (..found) => [
  Their quantiles are within #one(calc.max(..column(found.pos(), "reproduced"))) standard errors of
  the limits of the response surfaces in @critical-values, once we allow for the finite number of
  steps. The allowance is the change in a quantile when the paths are seen at every other step.
])
#given("limit/oversized", size => [
  The limit is no guide to a short series: at $n = 20$ its 5% point gives MLEp
  a size of #one(size.reproduced)%.
])
@convergence shows the approach to the limit.

#plot("convergence")[
  Finite-sample laws, from the surfaces that `mlroot` ships, against the limit, with an estimated mean. Right: the true size of a nominal 5%
  test that takes its critical value from the limit.
] <convergence>
