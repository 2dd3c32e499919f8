"""Reading a crew's sheet: its fields, places and conditions, and all else that stands in it."""
