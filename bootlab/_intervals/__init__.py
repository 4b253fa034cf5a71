"""The bootstrap distribution, and each interval as its formula. It makes no judgements."""
