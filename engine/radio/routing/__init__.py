"""Routes that pass: detours around conflicts, and whole routes planned over the land."""
