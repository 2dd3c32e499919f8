"""One small file for each algorithm, in a folder for each group, and the bridge that they share."""
