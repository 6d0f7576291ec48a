"""What the floes and the continuum share: the kernel cache, symbols, stencils and threads."""
