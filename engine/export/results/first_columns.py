"""The columns with which each result was first released. They alone are needed to recognise it.

Never change an entry: users have stored these results. Add one when a new result is released.
"""

FIRST_COLUMNS = {
    "emf_areas": "site clear_area_m2 clause",
    "emf_calibration": "row axis full_scale unit reference reading deviation_pct of_range_pct formula "
    "verdict clause note note_data",
    "emf_calibration_ranges": "axis full_scale unit points worst_deviation_pct coverage verdict clause "
    "note note_data",
    "emf_contours": "field level unit is_limit",
    "emf_exceedance": "field limit unit area_m2",
    "emf_plan": "point span along_m offset_m lon lat kind site transect outer_phase_m clause note note_data",
    "emf_survey": "point span along_m offset_m e_kv_m b_ut e_limit_kv_m b_limit_ut land_use readings "
    "probe_height_m humidity_pct lon lat kind site transect outer_phase_m rows e_predicted_kv_m "
    "b_predicted_ut e_residual_kv_m b_residual_ut formula verdict clause note note_data",
    "emf_transects": "transect kind site span along_m points e_max_kv_m e_max_offset_m e_max_point "
    "b_max_ut b_max_offset_m b_max_point e_below_left_m e_below_right_m b_below_left_m b_below_right_m "
    "e_limit_kv_m peak_spacing_m reach_m method e_residual_rms_kv_m b_residual_rms_ut time place "
    "temperature_c instrument voltage_kv current_a arrangement conductor_height_m phase_spacing_m "
    "conductor_type bundle_n equipment verdict clause note note_data",
    "ground_alternatives": "site rank choice score azimuth_deg d_cg_m d_pg_m theta_deg side divisor "
    "verdict clause note note_data",
    "ground_continuity": "site name row reference r_mohm condition verdict clause note note_data",
    "ground_dc": "site name quantity value unit design previous change_percent formula verdict clause "
    "note note_data",
    "ground_electrodes": "site role distance_m edge_distance_m azimuth_deg lon lat",
    "ground_gradient": "site line row x_m u_mv potential_v gradient_v_m formula verdict clause note "
    "note_data",
    "ground_gradient_curves": "site line readings fault_current_a max_gradient_v_m x_m formula verdict "
    "clause note note_data",
    "ground_gradient_lines": "site line azimuth_deg length_m points verdict clause note note_data",
    "ground_gradient_points": "site line x_m mark lon lat",
    "ground_impedance": "site row method measured_ohm diagonal_m d_cg_m d_pg_m theta_deg divisor "
    "k_percent corrected_ohm site_ohm limit_ohm plateau_from_m plateau_to_m formula verdict clause note "
    "note_data",
    "ground_impedance_sites": "site method readings corrected_ohm limit_ohm spread_percent plateau_from_m "
    "plateau_to_m formula verdict clause note note_data",
    "ground_layouts": "site kind method diagonal_m d_cg_m d_pg_m theta_deg side azimuth_deg divisor "
    "cable_c_m cable_p_m choice score formula verdict clause note note_data",
    "ground_leads": "site part dimension length_m",
    "ground_resistivity": "site row array a_m b_m r_ohm rho_ohm_m fitted_ohm_m formula verdict clause "
    "note note_data",
    "ground_shunts": "site name row current_ma angle_deg test_current_a verdict clause note note_data",
    "ground_soil": "site readings rho1_ohm_m rho2_ohm_m depth_m misfit_percent verdict clause note note_data",
    "ground_sounding_electrodes": "site a_m b_m role along_m lon lat verdict clause note note_data",
    "ground_soundings": "site array diagonal_m azimuth_deg max_spacing_m shift_m length_m verdict clause "
    "note note_data",
    "ground_split": "site readings test_current_a sum_ma sum_deg grid_ma grid_deg k_percent formula "
    "verdict clause note note_data",
    "ground_step_touch": "site name quantity readings u_mv scaled_v limit_v formula verdict clause note "
    "note_data",
    "noise_gradients": "circuit phase x_m height_m g_avr_kv_cm g_max_kv_cm excitation_db bundle_db clause "
    "formula",
    "noise_profile": "offset_m level_db level_80_db light_rain_db heavy_rain_db freq_mhz weather clause "
    "note note_data",
    "noise_spectrum": "freq_mhz correction_db level_db level_80_db light_rain_db heavy_rain_db weather "
    "clause",
    "noise_summary": "e01_db e01_80_db offset_m g_max_kv_cm weather clause formula note note_data",
    "predicted_buildings": "name span centre_distance_m building_height_m e_kv_m b_ut e_limit_kv_m "
    "b_limit_ut verdict clause note note_data",
    "predicted_limits": "field land_use limit peak peak_offset_m exceeded_from_m exceeded_to_m "
    "beyond_edge_m height_m min_height_m left_edge_m right_edge_m probe_height_m verdict clause note "
    "note_data",
    "predicted_profile": "offset_m e_kv_m b_ut probe_height_m system verdict clause note note_data",
    "radio_buffers": "line radius_m types",
    "radio_changes": "detour line status side stations from_m to_m added_length_m angle_points_added "
    "margin_before_m margin_after_m df_error_before_deg df_error_after_deg station_fids verdict clause "
    "note note_data",
    "radio_comparison": "alternative length_m conflicts unchecked pass_by_calc least_margin_m "
    "least_margin_station worst_error_deg worst_error_station verdict clause note note_data",
    "radio_conflicts": "station line from_m to_m length_m radius_m verdict station_fid",
    "radio_connectors": "station line distance_m required_m margin_m verdict station_fid",
    "radio_findings": "station line type distance_m chainage_m table_m calc_m passive_m required_m "
    "margin_m df_error_deg df_towers mask_angle_deg mask_tower voltage_kv station_fid formula verdict "
    "clause note note_data",
    "radio_height_changes": "station tower line option rank share_pct height_m new_height_m "
    "df_error_before_deg df_error_after_deg station_fid verdict clause note note_data",
    "radio_revised_route": "reroute",
    "radio_revised_towers": "name line height_m ground_m source unread",
    "radio_tower_errors": "station tower line height_m distance_m error_deg share_pct source station_fid",
    "radio_zones": "station type radius_m basis station_fid formula clause note note_data",
}
