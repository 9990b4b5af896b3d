"""The preallocation model of docs/model.md: a problem in, free slots out."""
