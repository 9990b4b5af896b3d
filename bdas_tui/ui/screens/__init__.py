"""Internal. One module for each screen."""
