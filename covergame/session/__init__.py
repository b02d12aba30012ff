"""Games as the screens need them: steppable, undoable and saved. Nothing here uses Textual."""
