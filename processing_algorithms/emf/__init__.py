"""Field surveys and predictions (DL/T 988)."""
