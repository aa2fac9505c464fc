"""The operational service's decisions: values in, values out."""
