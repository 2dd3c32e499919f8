"""From bytes to rows of cells: workbooks, and text with its encoding and delimiter."""
