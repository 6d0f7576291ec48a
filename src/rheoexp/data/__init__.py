"""What flows between the other parts: profiles, stress tables, and their storage."""
