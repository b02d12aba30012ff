"""The built-in players. The catalog finds every public class in these modules."""
