"""The built-in adversaries. The catalog finds every public class in these modules."""
