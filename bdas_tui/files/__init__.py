"""Internal. Spreadsheets in; exports and printouts out."""
