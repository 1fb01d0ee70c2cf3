"""The things that every layer speaks of, in MPa, mm and N."""
