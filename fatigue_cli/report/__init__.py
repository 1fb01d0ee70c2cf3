"""What people read: tables and pictures, made from a result alone."""
