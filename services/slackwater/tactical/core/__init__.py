"""The tactical service's decisions: values in, values out."""
