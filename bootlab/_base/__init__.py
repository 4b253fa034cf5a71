"""What everything else rests on: checks on arguments, samples, and tables as text and HTML."""
