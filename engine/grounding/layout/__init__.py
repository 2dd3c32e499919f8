"""Planning a test on the map: electrodes, soundings and gradient lines, and what the crew takes along."""
