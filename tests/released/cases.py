"""What was run at the release, as Python expressions. Only make_fixtures.py reads these lists."""

PLANS = [
    *(f"plans.{name}()" for name in ("Empirical", "Balanced", "Bayesian", "Parametric")),
    *(f"plans.{name}()" for name in ("Smoothed", "Step", "SimDat", "MOutOfN", "Subsample")),
    "plans.Block()",
    "plans.Imputed(2)",
    "plans.Stratified(labels)",
    "plans.Cluster(labels)",
    "Unrounded()",
    "Laplace(40.0)",
    "Twins()",
    "Neighbours(3)",
    "FirstHalf()",
]
KERNELS = ("gaussian", "box", "triangular", "epanechnikov")
VARIANTS = [
    *(f"plans.Block(3, {kind!r})" for kind in ("circular", "moving", "stationary")),
    *(f"plans.Parametric({name!r})" for name in ("uniform", "exponential", "lognormal")),
    *(f"plans.Parametric({f})" for f in ("stats.norm", "stats.gamma(9, scale=30)")),
    *(f"plans.Parametric({f})" for f in ("uniform_from_zero", "density.kernel")),
    *(f"plans.Smoothed(20, {kernel!r})" for kernel in KERNELS),
    "plans.Smoothed(shrink=True)",
    "plans.Step(10)",
    "plans.SimDat(3)",
    "plans.MOutOfN(6, rate=1)",
    "plans.MOutOfN(20)",
    "plans.Subsample(5, rate=1)",
]
CURVE = "models.Curve(saturation, (200, 0.1))"
REGRESSION = ["plans.Residual()", "plans.Wild()"]
REGRESSION_VARIANTS = [
    "plans.Residual(models.Linear(intercept=False))",
    "plans.Wild(multipliers='mammen')",
    "plans.Wild(multipliers='normal')",
]


def bootstrap(arguments, plan="None", B=199):
    return f"bl.bootstrap({arguments}, plan={plan}, B={B}, rng=7)"


EVERY_PLAN = [
    *(bootstrap("even, np.mean", plan) for plan in PLANS),
    *(bootstrap("table, statistics.slope", plan) for plan in REGRESSION),
]
KINDS_OF_DATA = [
    bootstrap("large_odd, np.median"),
    bootstrap("large_even, np.median"),
    bootstrap("frame, share", B=39),
    bootstrap("frame['x'], np.mean"),
    bootstrap("two, statistics.difference(np.median)"),
    bootstrap("two, statistics.mean_difference"),
    bootstrap("(x, y), statistics.correlation, paired=True"),
    bootstrap("odd, stats.skew"),
    bootstrap("odd, statistics.quantile(0.25)"),
    bootstrap("odd, mean_and_sd", B=99),
    bootstrap("odd, root_mean_square"),
    bootstrap("odd, statistics.variance, plug_in=np.var(odd)"),
    bootstrap("even, np.mean", "plans.Parametric(stats.norm)"),
    bootstrap("even, np.mean", "plans.Block(3, 'moving')"),
    bootstrap("datasets.impact(), statistics.extreme_spread", "plans.SimDat(3)", B=99),
    "bl.exact_bootstrap(odd[:5], np.mean)",
    "bl.exact_bootstrap(odd[:4], statistics.variance, plug_in=np.var(odd[:4]))",
]
WELL_KNOWN = ("np.mean", "np.median", "np.std", "np.var", "np.max", "np.min", "np.sum")
JACKKNIVES = [
    "bl.jackknife(odd, np.mean)",
    "bl.jackknife(even, np.median, d=3)",
    "bl.jackknife(large_odd, np.median, d=20, B=200, rng=7)",
    "bl.jackknife(two, ratio)",
    "bl.jackknife(odd, mean_and_sd)",
    "bl.jackknife(frame, share)",
    "bl.jackknife((x, y), statistics.correlation, paired=True)",
]
TESTS = [
    "bl.permutation_test(two, statistics.mean_difference, B=199, rng=7)",
    "bl.permutation_test(two, ratio, alternative='greater', B=199, rng=7)",
    "bl.permutation_test((odd[:4], odd[4:9]), statistics.difference(np.median))",
    "bl.permutation_test((x, y), statistics.mean_difference, paired=True, B=199, rng=7)",
    "bl.permutation_test((odd[:5], odd[5:10]), statistics.mean_difference, paired=True)",
    "bl.bootstrap_test(two, statistics.mean_difference, B=199, rng=7)",
    "bl.bootstrap_test(two, statistics.mean_difference, null='shifted', B=199, rng=7)",
    "bl.bootstrap_test(two, ratio, alternative='less', B=199, rng=7)",
]
DENSITIES = [
    *(f"density.{name}(even)" for name in ("histogram", "naive", "kernel", "adaptive_kernel")),
    *(f"density.{name}(even)" for name in ("nearest_neighbour", "variable_kernel", "step")),
    "density.generalized_nearest_neighbour(even)",
    "density.kernel(even, 30, 'epanechnikov', shrink=True)",
    "density.step(even).smooth(10)",
]
STUDIES = [
    "studies.coverage(normal_sample, np.mean, 0, n=10, samples=10, B=199, rng=7)",
    "studies.grid_coverage(coarse=[(8, 20)], samples=5, B=200, rng=7)",
    "studies.small_sample_bias(factors=[1, 2], samples=10, B=100, rng=7)",
    "studies.exact_small_sample_bias(thresholds=[0.1, 0.3])",
]

#: Run afresh by the tests, which must get the same numbers.
SEEDED = [
    *EVERY_PLAN,
    *KINDS_OF_DATA,
    *(bootstrap("even, np.mean", plan) for plan in VARIANTS),
    *(bootstrap("even, np.median", plan, B=99) for plan in PLANS),
    *(bootstrap("even, root_mean_square", plan, B=59) for plan in PLANS if "Bayes" not in plan),
    *(bootstrap("two, statistics.mean_difference", plan, B=99) for plan in PLANS[:7]),
    *(bootstrap("(x, y), statistics.mean_difference", plan, B=99) for plan in PLANS[7:11]),
    *(bootstrap("table, statistics.slope", plan) for plan in REGRESSION_VARIANTS),
    *(bootstrap("table, statistics.correlation", plan, B=99) for plan in PLANS[:4]),
    *(bootstrap(f"odd, {statistic}") for statistic in (*WELL_KNOWN, "statistics.sd", "midhinge")),
    *(bootstrap("large_odd, np.mean", plan, B=4999) for plan in PLANS[:2]),
    bootstrap("large_odd, np.median", B=4999),
    bootstrap("large_even, statistics.quantile(0.9)"),
    bootstrap("large_odd[:64], np.median"),
    bootstrap("large_odd[:65], np.median"),
    bootstrap("large_odd, np.median", "FirstHalf()", B=59),
    bootstrap("counts, np.mean", "plans.Parametric('poisson')"),
    bootstrap("np.array(counts) % 2, np.mean", "plans.Parametric('bernoulli')"),
    bootstrap("gaps, np.mean, nan_policy='omit'"),
    bootstrap("two, ratio", B=99),
    bootstrap("odd, weighted_mean", "plans.Bayesian()"),
    bootstrap("(x, y), ratio, paired=True", B=99),
    bootstrap("table, models.Linear().coefficients", "plans.Residual()", B=59),
    bootstrap("datasets.puromycin(), statistics.slope", f"plans.Residual({CURVE})", B=59),
    "bl.bootstrap(odd, np.mean, rng=7)",
    "bl.bootstrap(odd, np.mean, B=199, rng=np.random.default_rng(7))",
    "bl.exact_bootstrap(odd[:5], np.median)",
    "bl.exact_bootstrap((odd[:3], odd[3:6]), ratio)",
    "bl.exact_bootstrap((x[:4], y[:4]), ratio, paired=True)",
    *JACKKNIVES,
    *TESTS,
    *DENSITIES,
    *STUDIES,
    "bl.simdat(datasets.impact(), m=3, size=50, rng=7)",
    "bl.simdat(odd, rng=7)",
    "datasets.mixture(rng=7)",
    "density.step(even).impute(2, rng=7)",
]

MEAN = bootstrap("even, np.mean")

#: Pickled at the release. The tests load them, and must get the same numbers.
PICKLED = [
    *EVERY_PLAN,
    *KINDS_OF_DATA,
    *(f"used({result})" for result in EVERY_PLAN + KINDS_OF_DATA),
    *(f"{MEAN}.ci({method!r})" for method in ("percentile", "bca", "auto")),
    f"{MEAN}.ci(alternative='less')",
    f"{MEAN}.percentiles()",
    bootstrap("odd, mean_and_sd") + ".ci()",
    bootstrap("datasets.hormone(), np.mean") + ".diagnose()[0]",
    "bl.jackknife(odd, np.mean).ci()",
    *JACKKNIVES,
    *TESTS,
    *DENSITIES,
    *STUDIES,
    *PLANS,
    *VARIANTS,
    *REGRESSION,
    *REGRESSION_VARIANTS,
    "models.Linear()",
    CURVE,
    "statistics.difference(np.median)",
    "statistics.quantile(0.25)",
    "statistics.sd",
]

TONS = "freight.csv --column tons"
ENGEL = "engel.csv --column income --column foodexp"
NAMED_INTERVALS = ("percentile", "basic", "normal", "expanded", "bc", "bca", "studentized")
COMMAND_PLANS = (
    *("empirical", "balanced", "bayesian", "parametric", "parametric:lognormal", "smoothed"),
    *("smoothed:20:box:true", "step", "step:10", "imputed:2", "simdat", "simdat:3", "m-out-of-n"),
    *("m-out-of-n:10:1", "subsample", "subsample:5", "block", "block:4:moving"),
)
COMMANDS = [
    *(f"{TONS} --interval {name}" for name in (*NAMED_INTERVALS, "auto")),
    *(f"{TONS} --statistic {s}" for s in ("mean", "median", "sd", "variance", "min", "max")),
    *(f"{ENGEL} --statistic {s}" for s in ("correlation", "slope")),
    *(f"{TONS} --plan {plan} --interval percentile" for plan in COMMAND_PLANS),
    *(f"{ENGEL} --statistic slope --plan {plan}" for plan in ("residual", "wild")),
    *(f"{TONS} --totals {choice}" for choice in ("raise", "omit", "keep")),
    *(f"{TONS} --nan-policy {choice}" for choice in ("raise", "omit")),
    f"{TONS} --statistic quantile:0.9 --interval basic --level 0.8",
    f"{TONS} --decimal . --delimiter comma --encoding utf-8 --header 1 --skip 2,4",
    "impact.csv --statistic extreme-spread",
    "chicks.csv --column weight --plan cluster:chick",
    "chicks.csv --column weight --plan stratified:diet",
    "mouse.csv --by group",
    "mouse.csv --by group --compare control treatment --interval bca",
    "hormone.csv --column hormone",
]
