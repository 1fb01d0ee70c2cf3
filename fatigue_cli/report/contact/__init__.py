"""What the pages of `fatigue contact` share: their basis, and their worked cases."""
