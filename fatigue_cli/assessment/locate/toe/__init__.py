"""The structural hot-spot stress at the toe of a weld."""
