"""Approval packages: what the map sheets, the report and the workbook say."""
