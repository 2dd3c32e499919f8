"""The layers given to a package: what each is, and whether it is still up to date."""
