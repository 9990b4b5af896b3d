"""Internal. Problem in, plan out. Knows no files, clock or donors."""
