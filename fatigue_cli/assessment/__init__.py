"""The stages that every analysis shares: open, bind, locate, judge, check and conclude."""
