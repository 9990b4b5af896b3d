"""Internal. Typed values and the rules between them, with no input or output."""
