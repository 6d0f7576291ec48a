"""What the tests of every law share: one runner, one cache of rivals, and one report."""
