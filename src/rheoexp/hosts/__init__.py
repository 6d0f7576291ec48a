"""Our laws inside other people's sea-ice models."""
