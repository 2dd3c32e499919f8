"""The figures that DL/T 475 prints, in the order of its clauses."""

from __future__ import annotations

from .methods import DC, GRID, TOWER

# 4.3: years between tests. The standard allows five to six.
RETEST_YEARS, CONTINUITY_RETEST_YEARS = 5, 1

# 5.5: where a connection's class starts, and an independent lightning rod's independence.
FAIR_MOHM, POOR_MOHM, DISCONNECTED_MOHM = 50.0, 200.0, 1000.0
INDEPENDENT_MOHM = 500.0

# 6.1.1, 6.2.1.4, 7.1: the test frequency, and the least test currents.
FREQUENCIES_HZ = (40.0, 60.0)
OFF_FREQUENCY_A, POWER_FREQUENCY_A, INCREMENT_A = 3.0, 50.0, 1.0
TOWER_A, LOOP_A = 0.1, 0.3

# 6.1.2, 7.2.2: d_CG in multiples of D.
USUAL_MULTIPLE = {GRID: 4.0, TOWER: 3.0, DC: 4.0}
UNEVEN_SOIL_MULTIPLE = 3.0
LEAST_MULTIPLE = 2.0

# 6.2.1.1, 6.2.1.2: the angle between the leads, and the positions of P.
LEAST_THETA_DEG = TRIANGLE_THETA_DEG = 30.0
TRAVERSE_STEPS_M = (50.0, 100.0, 200.0)
STRAIGHT_SHARES = (0.5, 0.6)  # d_PG / d_CG
CHECK_SHIFT = 0.05  # of d_CG
TOLERANCE_PERCENT = 5.0  # Also 6.6 d) and Appendix C.

# 6.3.2, 6.3.3: the points of a test line, and its gradients for fault currents up to 35 kA.
WIDEST_STEP_M = 2.0
USUAL_V_M, HIGHEST_V_M, ACTION_V_M = 20.0, 60.0, 80.0
GRADIENTS_UP_TO_A = 35_000.0

# 6.6 b), B.5.2: the least shunt current that is usually met.
LEAST_SHUNT_MA = 10.0

# 7.3.2: a loop reading outside this range is verified with three electrodes.
LOOP_RANGE_OHM = (2.0, 50.0)

# 8.2, 8.5: d_PG in multiples of D_J, and the change that calls for measures.
DC_POTENTIAL_MULTIPLE = 10.0
DC_CHANGE_PERCENT = 20.0

# 10.2.1.1, 10.2.2: a ≥ 20 h, and the largest spacing as a share of D.
SPACING_PER_DEPTH = 20.0
SHORTEST_SOUNDING = 2 / 3

# B.4: the leads and the test loops.
LEAST_INSULATION_KOHM = 10.0
MOST_CURRENT_LOOP_OHM, MOST_POTENTIAL_LOOP_OHM = 50.0, 2000.0

# Table C.2: from this substation voltage in kV, a good instrument bears noise this many times its signal.
NOISE_RATIOS = {0: 10, 66: 50, 220: 100, 500: 200}
