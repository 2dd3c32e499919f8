"""Generated examples. Every place, name and reading in them is made up."""
