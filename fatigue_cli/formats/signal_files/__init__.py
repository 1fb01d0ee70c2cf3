"""The kinds of file that hold measured channels. `formats.signals` reads any of them."""
