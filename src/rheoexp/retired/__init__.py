"""Released functions that nothing here needs, as calls of what took their place. See moved.py."""
