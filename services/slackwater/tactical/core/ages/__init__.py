"""At which ages one part is renewed (thesis ch. 5)."""
