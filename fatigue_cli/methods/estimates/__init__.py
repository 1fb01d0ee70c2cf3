"""Fatigue curves from static properties, for screening. All is in MPa and mm.

The constants are from public implementations, and were not compared with the printed books.
"""
