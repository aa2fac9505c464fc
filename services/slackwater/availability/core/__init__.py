"""The availability service's decisions: values in, values out."""
