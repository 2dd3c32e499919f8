"""The route panel: the radio check, kept up to date while the route is edited. It has no rule of its own."""
