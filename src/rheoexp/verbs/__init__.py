"""The six verbs, one to a file. The experiments call them, and so does `import rheoexp`."""
