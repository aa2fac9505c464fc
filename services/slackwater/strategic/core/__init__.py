"""The strategic service's decisions: values in, values out."""
