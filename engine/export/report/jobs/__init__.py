"""The document of each job: what it is called, who signs it, and what it concludes."""
