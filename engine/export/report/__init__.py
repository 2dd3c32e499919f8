"""The calculation report and its workbook. They speak the current language: see `messages.in_language`."""
