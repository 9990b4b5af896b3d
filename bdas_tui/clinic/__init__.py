"""Internal. What staff do. Both front ends go through here; only this package calls the store."""
