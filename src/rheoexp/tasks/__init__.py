"""One function an experiment: a config in, a result recorded. None asks what data it has."""
