"""Internal. The Textual desk."""
