"""The terminal interface. `model` runs the games; the screens and widgets only show them."""
