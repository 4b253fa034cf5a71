"""Draw resamples in batches and compute a statistic on them. It knows nothing of intervals."""
