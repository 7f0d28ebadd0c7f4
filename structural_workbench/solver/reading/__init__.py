"""From a model file to a checked Model."""
