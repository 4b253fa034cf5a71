"""Everything that is a judgement: a statistic's traits, the rule of "auto", and the findings."""
