"""Routes, stations and towers, from the files and layers that planners have."""
