"""The search for better witnesses and lower upper bounds."""
