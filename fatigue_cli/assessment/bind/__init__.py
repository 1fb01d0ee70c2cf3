"""Ties loads to the steps of the exports, and materials and factors to points."""
