"""Planning a whole route from its sketch, stage by stage, and comparing the routes found."""
