"""Reading a crew's record, and the checks that hold whichever test it is of."""
