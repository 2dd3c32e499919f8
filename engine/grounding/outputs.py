"""The result tables of the grounding algorithms.

An evaluation has two: a row a reading, and a row a site. Both are plain tables where the readings have no
positions.
"""

from __future__ import annotations

from ..messages import _
from ..outputs import FORMULA, JUDGEMENT, LAT, LON, Field, Output

SITE = Field("site", str, _("Site"))
NAME = Field("name", str, _("Name"))
ROW = Field("row", int, _("Row in the readings"))
KIND = Field("kind", str, _("Kind of site"))
METHOD = Field("method", str, _("Test method"))
ROLE = Field("role", str, _("Electrode"))
AZIMUTH = Field("azimuth_deg", float, _("True bearing (°)"))
DIAGONAL = Field("diagonal_m", float, _("Diagonal D (m)"))
D_CG = Field("d_cg_m", float, _("Current electrode distance d_CG (m)"))
D_PG = Field("d_pg_m", float, _("Potential electrode distance d_PG (m)"))
THETA = Field("theta_deg", float, _("Angle between the leads θ (°)"))
DIVISOR = Field("divisor", float, _("Divisor of eq. 2"))
SIDE = Field("side", str, _("Side of P"))
CHOICE = Field("choice", str, _("How it was chosen"))
SCORE = Field("score", float, _("Penalty score"))
LENGTH = Field("length_m", float, _("Length (m)"))
READINGS = Field("readings", int, _("Readings used"))
K = Field("k_percent", float, _("Split factor K (%)"))
CORRECTED = Field("corrected_ohm", float, _("Corrected impedance (Ω)"))
LIMIT = Field("limit_ohm", float, _("Impedance limit (Ω)"))
LEG = Field("leg", str, _("Tower leg"))
SEASON = Field("season_factor", float, _("Seasonal factor ψ"))
DATE = Field("date", str, _("Test date"))
WEATHER = Field("weather", str, _("Weather"))
INSTRUMENT = Field("instrument", str, _("Test instrument"))
CIRCUMSTANCES = (DATE, WEATHER, INSTRUMENT)
NEXT_TEST = Field("next_test", str, _("Next test due"))
FREQUENCY = Field("freq_hz", float, _("Test frequency (Hz)"))
POSITIONS = Field("positions", str, _("Source of the electrodes' positions"))
SOIL_CORRECTED = Field("soil_corrected_ohm", float, _("Impedance corrected for the soil (Ω)"))
MISREAD = Field("misread_percent", float, _("Expected error in this soil (%)"))
PLATEAU = (
    Field("plateau_from_m", float, _("Plateau from (m)")),
    Field("plateau_to_m", float, _("Plateau to (m)")),
)
TEST_CURRENT = Field("test_current_a", float, _("Test current (A)"))
FAULT_CURRENT = Field("fault_current_a", float, _("Fault current (A)"))
TEST_LINE = Field("line", str, _("Test line"))
X = Field("x_m", float, _("Distance along the test line (m)"))
MEASURED_MV = Field("u_mv", float, _("Measured voltage (mV)"))
QUANTITY = Field("quantity", str, _("Quantity measured"))
ARRAY = Field("array", str, _("Electrode array"))
A = Field("a_m", float, _("Spacing a (m)"))
B = Field("b_m", float, _("Spacing b (m)"))

ELECTRODES = Output(
    "ground_electrodes",
    _("Electrodes"),
    "Point",
    (
        SITE,
        ROLE,
        Field("distance_m", float, _("Distance from the centre (m)")),
        Field("edge_distance_m", float, _("Distance from the edge (m)")),
        AZIMUTH,
        LON,
        LAT,
    ),
)
LAYOUTS = Output(
    "ground_layouts",
    _("Layout summary"),
    "Point",
    (
        SITE,
        KIND,
        METHOD,
        DIAGONAL,
        D_CG,
        D_PG,
        THETA,
        SIDE,
        AZIMUTH,
        DIVISOR,
        Field("cable_c_m", float, _("Current cable, with slack (m)")),
        Field("cable_p_m", float, _("Potential cable, with slack (m)")),
        CHOICE,
        SCORE,
        FORMULA,
        *JUDGEMENT,
        MISREAD,
        Field("true_d_pg_m", float, _("d_PG at which P reads true (m)")),
    ),
)
LEADS = Output(
    "ground_leads",
    _("Leads and dimensions"),
    "LineString",
    # `part` is current, potential, diagonal, arc, outline or radial.
    (
        SITE,
        Field("part", str, _("Part of the figure")),
        Field("dimension", str, _("Dimension label")),
        LENGTH,
    ),
)
ALTERNATIVES = Output(
    "ground_alternatives",
    _("Ranked layouts"),
    "LineString",
    (
        SITE,
        Field("rank", int, _("Rank")),
        CHOICE,
        SCORE,
        AZIMUTH,
        D_CG,
        D_PG,
        THETA,
        SIDE,
        DIVISOR,
        *JUDGEMENT,
        MISREAD,
    ),
)

SOUNDING_ELECTRODES = Output(
    "ground_sounding_electrodes",
    _("Sounding electrodes"),
    "Point",
    (SITE, A, B, ROLE, Field("along_m", float, _("Distance from the middle (m)")), LON, LAT, *JUDGEMENT),
)
SOUNDINGS = Output(
    "ground_soundings",
    _("Sounding lines"),
    "LineString",
    (
        SITE,
        ARRAY,
        DIAGONAL,
        AZIMUTH,
        Field("max_spacing_m", float, _("Largest spacing (m)")),
        Field("shift_m", float, _("Middle's distance from the site's centre (m)")),
        LENGTH,
        *JUDGEMENT,
    ),
)
GRADIENT_LINES = Output(
    "ground_gradient_lines",
    _("Gradient test lines"),
    "LineString",
    (SITE, TEST_LINE, AZIMUTH, LENGTH, Field("points", int, _("Measuring points")), *JUDGEMENT),
)
GRADIENT_POINTS = Output(
    "ground_gradient_points",
    _("Gradient measuring points"),
    "Point",
    # `mark` is start, reference, end or point.
    (SITE, TEST_LINE, X, Field("mark", str, _("Kind of point")), LON, LAT),
)

IMPEDANCE = Output(
    "ground_impedance",
    _("Impedance readings"),
    "Point",
    (
        SITE,
        ROW,
        METHOD,
        Field("measured_ohm", float, _("Measured impedance (Ω)")),
        DIAGONAL,
        D_CG,
        D_PG,
        THETA,
        DIVISOR,
        K,
        CORRECTED,
        Field("site_ohm", float, _("Result for the site (Ω)")),
        LIMIT,
        *PLATEAU,
        FORMULA,
        *JUDGEMENT,
        SOIL_CORRECTED,
        Field("expected_ohm", float, _("Reading expected in this soil (Ω)")),
        LEG,
        SEASON,
        FREQUENCY,
        POSITIONS,
        *CIRCUMSTANCES,
    ),
)
IMPEDANCE_SITES = Output(
    "ground_impedance_sites",
    _("Ground impedance by site"),
    "Point",
    (
        SITE,
        METHOD,
        READINGS,
        CORRECTED,
        LIMIT,
        Field("spread_percent", float, _("Spread of the readings (%)")),
        *PLATEAU,
        FORMULA,
        *JUDGEMENT,
        Field("adopted_ohm", float, _("Adopted impedance (Ω)")),
        SOIL_CORRECTED,
        K,
        SEASON,
        FREQUENCY,
        POSITIONS,
        *CIRCUMSTANCES,
        NEXT_TEST,
    ),
)
SHUNTS = Output(
    "ground_shunts",
    _("Shunt currents"),
    "Point",
    (
        SITE,
        NAME,
        ROW,
        Field("current_ma", float, _("Shunt current (mA)")),
        Field("angle_deg", float, _("Phase angle (°)")),
        TEST_CURRENT,
        *JUDGEMENT,
    ),
)
SPLIT = Output(
    "ground_split",
    _("Split factor"),
    "Point",
    (
        SITE,
        READINGS,
        TEST_CURRENT,
        Field("sum_ma", float, _("Sum of the shunt currents (mA)")),
        Field("sum_deg", float, _("Phase angle of the sum (°)")),
        Field("grid_ma", float, _("Current through the grid (mA)")),
        Field("grid_deg", float, _("Phase angle of the grid's current (°)")),
        K,
        FORMULA,
        *JUDGEMENT,
        *CIRCUMSTANCES,
    ),
)
CONTINUITY = Output(
    "ground_continuity",
    _("Continuity"),
    "Point",
    (
        SITE,
        NAME,
        ROW,
        Field("reference", str, _("Reference point")),
        Field("r_mohm", float, _("DC resistance (mΩ)")),
        Field("condition", str, _("Condition of the connection")),
        *JUDGEMENT,
        Field("phase", str, _("Phase or part")),
        *CIRCUMSTANCES,
        NEXT_TEST,
    ),
)
GRADIENT = Output(
    "ground_gradient",
    _("Surface potential readings"),
    "Point",
    (
        SITE,
        TEST_LINE,
        ROW,
        X,
        MEASURED_MV,
        Field("potential_v", float, _("Potential at the fault current (V)")),
        Field("gradient_v_m", float, _("Gradient at the fault current (V/m)")),
        FORMULA,
        *JUDGEMENT,
    ),
)
GRADIENT_CURVES = Output(
    "ground_gradient_curves",
    _("Steepest gradient by test line"),
    "Point",
    (
        SITE,
        TEST_LINE,
        READINGS,
        FAULT_CURRENT,
        Field("max_gradient_v_m", float, _("Steepest gradient (V/m)")),
        X,
        FORMULA,
        *JUDGEMENT,
        *CIRCUMSTANCES,
        NEXT_TEST,
    ),
)
STEP_TOUCH = Output(
    "ground_step_touch",
    _("Step and touch voltages"),
    "Point",
    (
        SITE,
        NAME,
        QUANTITY,
        READINGS,
        MEASURED_MV,
        Field("scaled_v", float, _("Voltage at the fault current (V)")),
        Field("limit_v", float, _("Voltage limit (V)")),
        FORMULA,
        *JUDGEMENT,
        *CIRCUMSTANCES,
        NEXT_TEST,
    ),
)
DC_ELECTRODE = Output(
    "ground_dc",
    _("DC earth electrode results"),
    "Point",
    (
        SITE,
        NAME,
        QUANTITY,
        Field("value", float, _("Result of the test")),
        Field("unit", str, _("Unit")),
        Field("design", float, _("Design value")),
        Field("previous", float, _("Previous value")),
        Field("change_percent", float, _("Largest difference (%)")),
        FORMULA,
        *JUDGEMENT,
        *CIRCUMSTANCES,
        NEXT_TEST,
    ),
)
