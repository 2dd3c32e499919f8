"""Ground impedance: a record's rows are read, corrected, and then judged site by site."""
