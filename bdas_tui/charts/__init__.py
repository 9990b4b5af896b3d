"""Internal. Charts in text, shared by the desk and the command line."""
