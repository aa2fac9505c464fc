"""Lifetimes by maximum likelihood, from lives that may be cut short or seen only from some age."""
